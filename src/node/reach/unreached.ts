// The changed functions that no benchmark runs: the part of a change that a comparison says nothing about.
import { relative, sep } from 'node:path';
import type { UnreachedFunction } from '../../analysis/types.js';
import { groupBy } from '../../result/group.js';
import { lookUp } from '../load/errors/locate.js';
import { SCRIPT } from '../load/source-text.js';
import { placeFinder } from './lines.js';
import type { RunFunctions } from './run-functions.js';
import { javaScriptOf } from './strip-types.js';
import { childrenOf, createReader, isFunction, type Reader, type Syntax } from './syntax.js';

/** A script of the new side, with its version in the baseline and the path that the user knows it by. */
export interface ChangedScript {
  before: string;
  after: string;
  shown: string;
}

/** What is known of a comparison's sides beyond their bench files. */
export interface Project {
  /** The new side's files that differ from the baseline's, or that only the baseline has; null where that is not known. */
  changedFiles(): string[] | null;
  /** Whether a path is the user's own version of one of those, which a path from the current folder leads both sides to. */
  isChangedOriginal(path: string): boolean;
  /** Absent where the sides are only bench files. */
  changedScripts?(): ChangedScript[];
  /** Whether the benchmarks run what a build has made. */
  built: boolean;
}

/** Code that is not there to be benchmarked, unless a benchmark loads it. */
const AROUND_THE_CODE =
  /(^|\/)(\.[^/.][^/]*|(__)?(tests?|specs?|e2e|fixtures|mocks|docs?|examples?|scripts|bench(marks?)?)(__)?)\/|(^|[/._-])(test|spec|config|bench|d)\.[cm]?[jt]sx?$|(^|\/)\.[^/]+$/;

const ANONYMOUS = '(anonymous)';

interface SourceFunction {
  name: string;
  id: number;
  /** From the line that it starts on to the one that its body starts on. */
  lines: [first: number, last: number];
  inner: SourceFunction[];
}

/** The outermost functions of a file; null where it cannot be read. */
async function functionsIn(path: string, read: Reader): Promise<SourceFunction[] | null> {
  const script = await javaScriptOf(path);
  const tree = script && read(script.code);
  if (!script || !tree) return null;
  const placeAt = placeFinder(script.code);
  const lineAt = (offset: number): number =>
    ((script.map && lookUp(script.map, placeAt(offset))) || placeAt(offset)).line;

  function within(parent: Syntax, className: string): SourceFunction[] {
    return childrenOf(parent).flatMap((syntax) => {
      const { node, id, name: given } = syntax;
      if (!isFunction(node)) return within(syntax, node.type.match(/^Class[DE]/) ? given : className);
      const isMethod = parent.node.type === 'MethodDefinition';
      const name = (isMethod && given === 'constructor' && className) || given || ANONYMOUS;
      const start = 'key' in parent.node ? parent.node.start : node.start;
      return [{ name, id, lines: [lineAt(start), lineAt(node.body.start)], inner: within(syntax, '') }];
    });
  }
  return within(tree, '');
}

const flatten = (functions: SourceFunction[]): SourceFunction[] =>
  functions.flatMap((one) => [one, ...flatten(one.inner)]);

/** Lists the changed functions that did not run. `nothingTouched` says that no changed code of any kind did. */
export async function unreachedIn(
  changed: ChangedScript[],
  run: RunFunctions,
  { built, nothingTouched }: { built: boolean; nothingTouched: boolean },
): Promise<UnreachedFunction[]> {
  const scripts = changed.filter(({ after }) => SCRIPT.test(after) && !run.unseen.has(after));
  if (scripts.length === 0) return [];
  const read = createReader();
  const known = run.list();
  const byFile = new Map(groupBy(known, ({ path }) => path).map((own) => [own[0].path, own]));
  const ranByName = new Map(groupBy(known, ({ name }) => name).map((own) => [own[0].name, own.some(({ ran }) => ran)]));
  const unreached: UnreachedFunction[] = [];
  for (const { before, after, shown } of scripts) {
    const file = relative('.', shown).replaceAll(sep, '/');
    const seen = byFile.get(after);
    if (!seen && (run.hasThreads || AROUND_THE_CODE.test(file))) continue;
    const olds = new Set(flatten((await functionsIn(before, read)) ?? []).map(({ id }) => id));
    // A file that was not loaded may still have run, as part of a build without a map. Only names are left to go by.
    const mayHaveRun = ({ name, lines: [first, last] }: SourceFunction): boolean =>
      seen
        ? seen.some(
            (one) =>
              one.ran && (one.isPlaced ? one.line >= first && one.line <= last : (one.name || ANONYMOUS) === name),
          )
        : !nothingTouched && (ranByName.get(name) ?? built);
    const unrun = (functions: SourceFunction[]): SourceFunction[] =>
      functions.filter(({ id }) => !olds.has(id)).flatMap((one) => (mayHaveRun(one) ? unrun(one.inner) : [one]));
    const found = unrun((await functionsIn(after, read)) ?? []).sort((a, b) => a.lines[0] - b.lines[0]);
    unreached.push(...found.map(({ name, lines: [line] }) => ({ name, file, line })));
  }
  return unreached;
}
