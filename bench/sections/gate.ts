import { mkdirSync, writeFileSync } from 'node:fs';
import { median } from 'd3-array';
import { runCommand } from '../processes.js';
import type { Score } from '../scenarios/scoring.js';
import { figure, type Section } from './section.js';

const FOLDER = 'build/bench/gate';

/** A bench file of 20 points. `factor` makes one of them slower. */
function benchFile(name: string, factor: number): string {
  const path = `${FOLDER}/${name}.bench.js`;
  writeFileSync(
    path,
    `import { spin } from '../../../bench/scenarios/workloads.ts';
    export default {
      params: { steps: Array.from({ length: 20 }, (_, i) => 2000 * (i + 1)) },
      setup: ({ steps }) => spin(steps === 20000 ? Math.round(steps * ${factor}) : steps),
      fn: (work) => work(),
    };`,
  );
  return path;
}

/** Whether the command's gate failed. */
function sweepbench(args: string[], neighbourSeed?: number): boolean {
  const { status, stderr } = runCommand([process.execPath, 'dist/cli.js', ...args], neighbourSeed);
  if (status !== 0 && status !== 1) throw new Error(`sweepbench ${args.join(' ')} failed: ${stderr}`);
  return status === 1;
}

function count(runs: number, fails: (run: number) => boolean): Score {
  const timed = Array.from({ length: runs }, (_, i) => {
    const startMs = performance.now();
    return { failed: fails(i + 1), seconds: (performance.now() - startMs) / 1000 };
  });
  return {
    runs,
    failed: timed.filter((run) => run.failed).length,
    'median s': median(timed, (run) => run.seconds) ?? null,
    'longest s': Math.max(...timed.map((run) => run.seconds)),
  };
}

/** How often `sweepbench compare` fails identical code, and how often it catches one point that is 3% slower. */
export const gate: Section = async ({ runs }) => {
  mkdirSync(FOLDER, { recursive: true });
  const [base, same, slower] = [benchFile('base', 1), benchFile('same', 1), benchFile('slower', 1.03)];
  const saved = (run: number): string => `${FOLDER}/${run}.json`;
  sweepbench(['run', base, '--save', saved(0)]);
  const rows = {
    'identical, saved': count(
      4 * runs,
      (run) => sweepbench(['run', base, '--save', saved(run)]) || sweepbench(['compare', saved(run - 1), saved(run)]),
    ),
    'identical, live': count(4 * runs, () => sweepbench(['compare', base, same])),
    'identical, live, noisy, 1%': count(2 * runs, (run) =>
      sweepbench(['compare', base, same, '--threshold', '1%'], run),
    ),
    '3% slower, live, noisy, 1%': count(2 * runs, (run) =>
      sweepbench(['compare', base, slower, '--threshold', '1%'], run),
    ),
  };
  const share = (row: Score): number => figure(row, 'failed') / figure(row, 'runs');
  const caught = rows['3% slower, live, noisy, 1%'];
  return {
    rows,
    targets: {
      'identical code fails at most 1 run in 20':
        Math.max(share(rows['identical, saved']), share(rows['identical, live'])) <= 0.05,
      '3% is caught 9 times in 10': share(caught) >= 0.9,
      'within 10 s in every run': figure(caught, 'longest s') <= 10,
    },
  };
};
