// Stands in for Deno.bench, in Deno and in any other runtime.

import { adapted, type Callable, ownCopy, requireFunction, whenDone } from '../../../adapters/calls.js';
import { createSection, type Section } from '../../../adapters/own-time.js';
import { groupBy } from '../../../result/group.js';
import { type Group, type Member, recorder } from '../inside/group.js';

interface Declared {
  name: string;
  fn: Callable;
  group?: string;
  baseline?: boolean;
  ignore?: boolean;
  only?: boolean;
  n?: number;
  warmup?: number;
  permissions?: unknown;
}

const declared: Declared[] = [];

function memberOf({ name, fn, baseline }: Declared): Member {
  const section = createSection();
  const context = { name, origin: globalThis.process?.argv?.[1] ?? '', start: section.start, end: section.end };
  const call = ownCopy((own: Callable, given: object, part: Section, then: typeof whenDone) => () => {
    if (part.isUsed) part.start();
    const output = own(given);
    return part.isUsed ? then(output, part.end) : output;
  })(fn, context, section, whenDone);
  return { name, baseline, fn: adapted(call, section.adapter) };
}

function collect(): Group[] {
  const all = declared.splice(0);
  const chosen = all.some(({ only }) => only) ? all.filter(({ only }) => only) : all;
  return groupBy(
    chosen.filter(({ ignore }) => !ignore),
    ({ group }) => group ?? undefined,
  ).map((members) => {
    const [{ group }] = members;
    return { name: group, members: members.map(memberOf), rank: group ? undefined : false };
  });
}

/** Takes a name, options and a function, in each of the orders that Deno does. */
function bench(...args: unknown[]): void {
  const options: Partial<Declared> = Object.assign({}, ...args.filter((arg) => typeof arg === 'object'));
  const fn = args.find((arg) => typeof arg === 'function') ?? options.fn;
  const name = args.find((arg) => typeof arg === 'string') ?? options.name ?? fn?.name ?? '';
  requireFunction(fn, name);
  declared.push({ ...options, name, fn });
  const script = recorder();
  script.atEnd(collect);
  if (options.ignore) return;
  if (options.n !== undefined || options.warmup !== undefined)
    script.note('n and warmup are not used: sweepbench decides how many calls to make; see --runs and --warmup');
  if (options.permissions && options.permissions !== 'inherit')
    script.note('permissions are not narrowed: benchmarks run with all of them');
}

/** Installs it. Outside Deno, the function that it returns removes the global, which code could take for the runtime. */
export function installDenoBench(): () => void {
  const scope = globalThis as { Deno?: object };
  const isDeno = scope.Deno !== undefined;
  scope.Deno ??= {};
  Object.defineProperty(scope.Deno, 'bench', { value: bench, configurable: true, writable: true });
  return () => {
    if (!isDeno) delete scope.Deno;
  };
}
