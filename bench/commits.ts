// A git history on a copy of a real package, with known steps at places that a seed picks.
import { execFileSync } from 'node:child_process';
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { countEntries, functionsIn, insertInto, type Job, writeSide } from './planting.js';

/** What a commit does. All but `docs` change the package's source. */
export type Kind = 'docs' | 'harmless' | 'slower' | 'undone' | 'faster' | 'broken';

/** A commit that was made. */
export interface Made {
  kind: Kind;
  hash: string;
}

const SLOWER = 1.15;
const FASTER = 0.7;
const DOCS_SHARE = 0.2;

/** This share of the harmless changes is to a function that the job calls, and the rest to any. */
const CALLED_SHARE = 0.5;

function seeded(seed: number): () => number {
  let state = Math.imul(seed, 0x9e3779b9);
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return (state >>> 0) / 2 ** 32;
  };
}

/** The slowdown comes before its undoing. The broken commit is mended by a harmless one, and so hides no step. */
function kindsOf(count: number, random: () => number): Kind[] {
  const kinds = Array.from({ length: count }, (): Kind => (random() < DOCS_SHARE ? 'docs' : 'harmless'));
  const free = [...kinds.keys()];
  const take = (among = free.length): number => Math.floor(random() * among);
  const [broken] = free.splice(take(count - 1), 2);
  const [slower, undone] = [0, 1].map(() => free.splice(take(), 1)[0]).sort((a, b) => a - b);
  return Object.assign(kinds, { [broken]: 'broken', [slower]: 'slower', [undone]: 'undone', [free[take()]]: 'faster' });
}

/** Makes the job's outermost function do its work `factor` times, by making that share of its calls twice. */
function repeating(name: string, factor: number): string {
  const again = `{ owed--; isInner = true; ${name}.apply(this, arguments); isInner = false; }`;
  return `if (!isInner && (owed += ${(factor - 1).toFixed(4)}) >= 1) ${again}`;
}

/** Makes a repository in a fresh folder, with a first commit and `count` more. Those of the kinds `without` are harmless. */
export async function makeCommits(
  folder: string,
  job: Job,
  count: number,
  seed: number,
  without: Kind[] = [],
): Promise<Made[]> {
  const called = [...(await countEntries(`${folder}-counted`, job)).keys()];
  let original = '';
  writeSide(folder, job, (source) => {
    original = source;
    return source;
  });
  renameSync(join(folder, 'node_modules', job[1]), join(folder, 'package'));
  const suites = join(folder, 'suites.js');
  const entry = join('package', relative(join('node_modules', job[1]), fileURLToPath(import.meta.resolve(job[1]))));
  writeFileSync(
    suites,
    readFileSync(suites, 'utf8').replace(new RegExp(`import\\(["']${job[1]}["']\\)`), `import('./${entry}')`),
  );
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');

  const functions = functionsIn(original);
  const outermost = (functions[called[0]] as { id?: { name: string } }).id?.name as string;
  const random = seeded(seed);
  const marks = new Map<number, string>();
  const git = (...args: string[]): string =>
    execFileSync('git', ['-c', 'user.name=bench', '-c', 'user.email=bench@example.com', ...args], {
      cwd: folder,
      encoding: 'utf8',
    });
  let factor = 1 / FASTER;
  function commit(kind: Kind, place: number): Made {
    factor *= { slower: SLOWER, undone: 1 / SLOWER, faster: FASTER, docs: 1, harmless: 1, broken: 1 }[kind];
    const among = random() < CALLED_SHARE ? called : [...functions.keys()];
    if (kind === 'harmless') marks.set(among[Math.floor(random() * among.length)], `void ${place};`);
    if (kind === 'docs') writeFileSync(join(folder, 'README.md'), `Edition ${place}`);
    const source = insertInto(
      original,
      (i) => (i === called[0] ? repeating(outermost, factor) : '') + (marks.get(i) ?? ''),
    );
    writeFileSync(join(folder, entry), `let owed = 0, isInner = false;${source}${kind === 'broken' ? '}' : ''}`);
    git('add', '--all');
    git('commit', '--quiet', '--message', `${kind} ${place}`);
    return { kind, hash: git('rev-parse', 'HEAD').trim() };
  }
  git('init', '--quiet');
  commit('docs', 0);
  return kindsOf(count, random).map((kind, i) => commit(without.includes(kind) ? 'harmless' : kind, i + 1));
}
