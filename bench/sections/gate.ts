import { mkdirSync, writeFileSync } from 'node:fs';
import { median, sum } from 'd3-array';
import type { Comparison } from 'sweepbench';
import { runCommand } from '../processes.js';
import { SUITES } from '../real/suites.js';
import type { Score } from '../scenarios/scoring.js';
import { figure, type Section } from './section.js';

const FOLDER = 'build/bench/gate';

/** One run of each row says nothing of rates, and only shows that the section works. It is kept this short. */
const SINGLE_RUN_LIMIT = ['--time-limit', '3s'];

/** The text of a bench file for one run, in which one point does `extra` more work: 0.1 is a tenth. */
type Workload = (extra: number, run: number) => string;

/** The suites of real packages in turn. The first rival makes that share of its calls twice. */
const packages: Workload = (extra, run) => `import { casesOf } from '../../../bench/real/suites.ts';
  const cases = await casesOf('${Object.keys(SUITES)[(run - 1) % Object.keys(SUITES).length]}');
  const [[name, work]] = Object.entries(cases);
  let owed = 0;
  cases[name] = () => {
    owed += ${extra};
    for (; owed >= 1; owed--) globalThis.kept = work();
    return work();
  };
  export default { cases };`;

/** 20 tight loops. */
const loops: Workload = (extra) => `import { spin } from '../../../bench/scenarios/workloads.ts';
  export default {
    params: { steps: Array.from({ length: 20 }, (_, i) => 2000 * (i + 1)) },
    setup: ({ steps }) => spin(steps === 20000 ? Math.round(steps * ${1 + extra}) : steps),
    fn: (work) => work(),
  };`;

function benchFile(name: string, text: string): string {
  const path = `${FOLDER}/${name}.bench.js`;
  writeFileSync(path, text);
  return path;
}

function sweepbench(args: string[], neighbourSeed?: number): string {
  const command = [process.execPath, 'dist/cli.js', ...args, '--format', 'json'];
  const { status, stdout, stderr } = runCommand(command, neighbourSeed);
  if (status !== 0 && status !== 1) throw new Error(`sweepbench ${args.join(' ')} failed: ${stderr}`);
  return stdout;
}

/** `gate` makes one comparison, and returns it as JSON. */
function count(runs: number, gate: (run: number) => string): Score {
  const timed = Array.from({ length: runs }, (_, i) => {
    const startMs = performance.now();
    const { outcome, rows }: Comparison = JSON.parse(gate(i + 1));
    return { outcome, rows, seconds: (performance.now() - startMs) / 1000 };
  });
  return {
    runs,
    failed: timed.filter(({ outcome }) => outcome === 'failed').length,
    points: sum(timed, ({ rows }) => rows.length),
    unresolved: sum(timed, ({ rows }) => rows.filter(({ verdict }) => verdict === 'unresolved').length),
    'median s': median(timed, ({ seconds }) => seconds) ?? null,
    'median s a point': median(timed, ({ seconds, rows }) => seconds / rows.length) ?? null,
  };
}

/** How often `sweepbench compare` fails identical code, how often it catches a slowdown, and how long it takes to know. */
export const gate: Section = async ({ runs }) => {
  mkdirSync(FOLDER, { recursive: true });
  const isSingle = runs === 1;
  const times = isSingle ? 1 : 2 * runs;
  const live = (workload: Workload, extra: number, machine: 'quiet' | 'noisy', ...flags: string[]): Score =>
    count(times, (run) => {
      const sides = [benchFile('old', workload(0, run)), benchFile('new', workload(extra, run))];
      return sweepbench(
        ['compare', ...sides, '--all', ...flags, ...(isSingle ? SINGLE_RUN_LIMIT : [])],
        machine === 'noisy' ? run : undefined,
      );
    });
  const saved = (run: number): string => {
    sweepbench([
      'run',
      benchFile('old', loops(0, run)),
      '--save',
      `${FOLDER}/${run}.json`,
      ...(isSingle ? ['--max-time', '100'] : []),
    ]);
    return `${FOLDER}/${run}.json`;
  };
  saved(0);
  const rows = {
    'packages, identical': live(packages, 0, 'quiet'),
    'packages, identical, noisy': live(packages, 0, 'noisy'),
    'packages, 10% slower': live(packages, 0.1, 'quiet'),
    'packages, 20% slower, noisy': live(packages, 0.2, 'noisy'),
    'packages, twice as slow': live(packages, 1, 'quiet'),
    '20 loops, one 3% slower, noisy, threshold 1%': live(loops, 0.03, 'noisy', '--threshold', '1%'),
    '20 loops, identical, saved': count(times, (run) =>
      sweepbench(['compare', `${FOLDER}/${run - 1}.json`, saved(run)]),
    ),
  };
  const [quiet, noisy, tenth, fifth, twice, synthetic, stored] = Object.values(rows);
  const failing = (row: Score): number => figure(row, 'failed') / figure(row, 'runs');
  const targets = {
    'identical code fails at most 1 run in 20': Math.max(failing(quiet), failing(noisy), failing(stored)) <= 0.05,
    'at most 15% of identical points are unresolved': figure(quiet, 'unresolved') <= figure(quiet, 'points') * 0.15,
    'identical packages take 15 s a point in the median': figure(quiet, 'median s a point') <= 15,
    '10% is caught 9 times in 10': failing(tenth) >= 0.9,
    '20% is caught 9 times in 10 when noisy': failing(fifth) >= 0.9,
    'twice as slow is caught, within 8 s in the median': failing(twice) === 1 && figure(twice, 'median s') <= 8,
    '3% among 20 loops is caught 9 times in 10 when noisy': failing(synthetic) >= 0.9,
    'and within 20 s in the median': figure(synthetic, 'median s') <= 20,
  };
  return { rows, targets: isSingle ? {} : targets };
};
