import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { max, median } from 'd3-array';
import type { Comparison, Result } from 'sweepbench';
import { findRuntime } from '../../src/node/load/find/runtimes.js';
import type { CpuProfile } from '../../src/node/profile/recording.js';
import { type Job, type Planted, plant } from '../planting.js';
import { runCommand } from '../processes.js';
import type { Score } from '../scenarios/scoring.js';
import { figure, type Section } from './section.js';

const FOLDER = 'build/bench/profile';

const JOBS: Job[] = [
  ['parse', 'acorn'],
  ['yaml', 'js-yaml'],
  ['validate', 'valibot'],
  ['draft', 'immer'],
  ['parse', 'meriyah'],
];

const EXTRA_WORK = 0.3;

/** One run says nothing of rates, and only shows that the section works. It is kept this short, and this plain. */
const SINGLE_RUN_EXTRA_WORK = 4;
const SINGLE_RUN_POINT = ['--max-time', '600'];
const SINGLE_RUN_LIMIT = [...SINGLE_RUN_POINT, '--processes', '4'];

/** Multiples of this number, less their whole parts, spread evenly however many are taken. */
const GOLDEN_RATIO = 0.618034;

/** The same loop twice, one with four times the steps of the other. Both are small enough to be inlined. */
const SPLIT = `${['most', 'least']
  .map(
    (name) =>
      `function ${name}(n) { let x = n; for (let i = 0; i < n; i++) x = (Math.imul(x, 69069) + 1) | 0; return x; }`,
  )
  .join('\n')}
export default { memory: false, fn: () => most(40_000) + least(10_000) };`;

function sweepbench<Output>(...args: string[]): Output {
  const { status, stdout, stderr } = runCommand([process.execPath, 'dist/cli.js', ...args, '--format', 'json']);
  if (status !== 0 && status !== 1 && status !== 3) throw new Error(`sweepbench ${args.join(' ')} failed: ${stderr}`);
  return JSON.parse(stdout);
}

/** By how many points the worse of the two shares is off. */
function shareError(runtime: string, limit: string[]): number {
  const flags = ['--runtime', runtime, '--runs', '200', '--warmup', '200', '--profile', `${FOLDER}/split`];
  const [{ wall, profile }] = sweepbench<Result>('run', `${FOLDER}/split.bench.js`, ...flags, ...limit).points;
  const percentOf = (name: string): number =>
    (100 * (profile?.functions.find((fn) => fn.name === name)?.selfNs ?? 0)) / (wall?.estimate ?? 1);
  return Math.max(Math.abs(percentOf('most') - 80), Math.abs(percentOf('least') - 20));
}

/** The lines of the functions that were seen to call the planted one. */
function callersOf([first, last]: Planted, folder: string): number[] {
  const file = readdirSync(folder).find((name) => name.endsWith('current.cpuprofile'));
  const { nodes }: Pick<CpuProfile, 'nodes'> = file
    ? JSON.parse(readFileSync(`${folder}/${file}`, 'utf8'))
    : { nodes: [] };
  const lines = new Map(nodes.map(({ id, callFrame }) => [id, callFrame.lineNumber + 1]));
  const isPlanted = (id: number): boolean => Number(lines.get(id)) >= first && Number(lines.get(id)) <= last;
  return nodes.filter(({ children }) => children?.some(isPlanted)).map(({ id }) => lines.get(id) as number);
}

async function trial(index: number, extra: number, flags: string[]): Promise<Score> {
  const folder = `${FOLDER}/${index}`;
  const job = JOBS[index % JOBS.length];
  const planted = await plant(folder, job, extra, ((index + 1) * GOLDEN_RATIO) % 1);
  const sides = [`${folder}/old`, `${folder}/new`];
  const [{ causes: [cause] = [], verdict, ratio }] = sweepbench<Comparison>(
    'compare',
    ...sides,
    '--profile',
    `${folder}/profiles`,
    ...flags,
  ).rows;
  const line = cause?.file?.includes(`node_modules/${job[1]}/`) ? (cause.line ?? 0) : 0;
  const isItself = line >= planted[0] && line <= planted[1];
  console.error(
    `${job[1]}, line ${planted[0]}: ${verdict} at ${ratio?.toFixed(2)}, first ${cause?.name} at line ${cause?.line}`,
  );
  return {
    itself: Number(isItself),
    orCaller: Number(isItself || callersOf(planted, `${folder}/profiles`).includes(line)),
  };
}

/** How true a profile's shares are, and how often `compare --profile` names a slowdown that was planted in a real package. */
export const profile: Section = async ({ runs }) => {
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(`${FOLDER}/split.bench.js`, SPLIT);
  const isSingle = runs === 1;
  const blank = {
    runs,
    'median error, points': null,
    'worst error': null,
    'it is first': null,
    'it or its caller': null,
  };
  const rows: Record<string, Score> = {};
  for (const runtime of (['node', 'deno', 'chromium'] as const).filter(findRuntime)) {
    const errors = Array.from({ length: runs }, () => shareError(runtime, isSingle ? SINGLE_RUN_POINT : []));
    rows[`80 to 20, ${runtime}`] = {
      ...blank,
      'median error, points': median(errors) ?? null,
      'worst error': max(errors) ?? null,
    };
  }
  const isTrue = Object.values(rows).every((row) => figure(row, 'worst error') <= 5);
  const trials: Score[] = [];
  for (let i = 0; i < (isSingle ? 1 : 2 * runs); i++)
    trials.push(await trial(i, isSingle ? SINGLE_RUN_EXTRA_WORK : EXTRA_WORK, isSingle ? SINGLE_RUN_LIMIT : []));
  const count = (name: string): number => trials.filter((score) => score[name]).length;
  rows['planted in a package'] = {
    ...blank,
    runs: trials.length,
    'it is first': count('itself'),
    'it or its caller': count('orCaller'),
  };
  const targets = {
    'shares of 80 and 20 are within 5 points': isTrue,
    'the planted function or its caller comes first 9 times in 10': count('orCaller') >= 0.9 * trials.length,
  };
  return { rows, targets: isSingle ? {} : targets };
};
