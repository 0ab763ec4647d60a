// Tools are tried on the suites in turns, and their figures are held against the reference's.
import { writeFileSync } from 'node:fs';
import { mean, median, quantile } from 'd3-array';
import type { Result } from 'sweepbench';
import { runCommand } from '../processes.js';
import type { Reading, Score } from '../scenarios/scoring.js';
import { type Findings, figure } from '../sections/section.js';
import type { Reference } from './reference.js';
import { SUITES } from './suites.js';

/** What a tool made of a suite in one run, and the reference's costs. */
interface Outcome {
  readings: Reading[];
  seconds: number;
  suite: string;
  truth: number[];
}

export type Reader = (suite: string, run: number) => Reading[] | Promise<Reading[]>;

/** The limits of each row: the most of each figure, but for those that say `held`, of which it is the least. */
export type Limits = Record<string, Record<string, number>>;

export function outputOf(command: string[], neighbourSeed?: number): string {
  const { status, stdout, stderr } = runCommand([process.execPath, ...command], neighbourSeed);
  if (status !== 0) throw new Error(`${command.join(' ')} failed: ${stderr}`);
  return stdout;
}

/** Reads a suite with `sweepbench run`. */
export function byCommand(noisy: boolean, flags: string[] = [], cli = 'dist/cli.js'): Reader {
  return (suite, run) => {
    const file = `build/bench/real/${suite}.bench.mjs`;
    writeFileSync(
      file,
      `import { casesOf } from './suites.js';\nexport default { cases: await casesOf('${suite}'), agree: false };`,
    );
    const { points }: Result = JSON.parse(
      outputOf([cli, 'run', file, '--format', 'json', ...flags], noisy ? run : undefined),
    );
    return points.map(({ wall, warnings }) => ({
      ns: wall?.estimate ?? Number.NaN,
      interval: wall?.interval,
      warnings: warnings.map(({ code }) => code),
    }));
  };
}

function score(outcomes: Outcome[]): Score {
  const points = outcomes.flatMap(({ readings }) => readings);
  const pairs = outcomes.flatMap(({ readings: [first, ...others], truth }) =>
    others.map((other, i) => ({ first, other, ratio: truth[i + 1] / truth[0] })),
  );
  const off = (ratio: number): number => 100 * Math.expm1(Math.abs(Math.log(ratio)));
  const errors = pairs.map(({ first, other, ratio }) => off(other.ns / first.ns / ratio));
  const timeErrors = outcomes.flatMap(({ readings, truth }) => readings.map(({ ns }, i) => off(ns / truth[i])));
  const reruns = outcomes.flatMap(({ suite, readings }, run) =>
    outcomes
      .slice(run + 1)
      .flatMap((later) => (later.suite === suite ? readings.map((one, i) => [one, later.readings[i]]) : [])),
  );
  const gaps = reruns.map(([first, second]) => off(first.ns / second.ns));
  const percent = (shares: (number | boolean | null | undefined)[]): number | null =>
    shares.length === 0 || shares.some((share) => share == null) ? null : 100 * (mean(shares, Number) as number);
  return {
    's a point': mean(outcomes, ({ seconds, readings }) => seconds / readings.length) as number,
    'time off, median %': median(timeErrors) ?? null,
    'rerun off, median %': median(gaps) ?? null,
    'rerun off, 90th %': quantile(gaps, 0.9) ?? null,
    'rerun held %': percent(reruns.map(([{ interval: a }, { interval: b }]) => a && b && a[0] <= b[1] && b[0] <= a[1])),
    'ratio off, median %': median(errors) as number,
    'ratio off, 90th %': quantile(errors, 0.9) as number,
    'ratio held %': percent(
      pairs.map(
        ({ first: { interval: a }, other: { interval: b }, ratio }) =>
          a && b && b[0] / a[1] <= ratio && ratio <= b[1] / a[0],
      ),
    ),
    'margin %': median(points, ({ interval, ns }) => interval && (50 * (interval[1] - interval[0])) / ns) ?? null,
    'warned %': percent(points.map(({ warnings }) => warnings && warnings.length > 0)),
  };
}

/** How far real packages' times, and their ratios, lie from the reference's. A single run is a quick look at one suite. */
export async function tryReaders(
  readers: Record<string, Reader>,
  referenceOf: (suite: string) => Reference | Promise<Reference>,
  runs: number,
  limits: Limits,
): Promise<Findings> {
  const outcomes = new Map(Object.keys(readers).map((tool): [string, Outcome[]] => [tool, []]));
  for (const suite of Object.keys(SUITES).slice(0, runs > 1 ? undefined : 1)) {
    const reference = await referenceOf(suite);
    await reference.read();
    const found: [tool: string, Omit<Outcome, 'suite' | 'truth'>][] = [];
    for (let run = 1; run <= runs; run++) {
      for (const [tool, read] of Object.entries(readers)) {
        // In one process, rival caches go through one call site, and no tool can tell them apart from that.
        if (suite === 'cache' && !tool.startsWith('sweepbench run')) continue;
        const startMs = performance.now();
        found.push([tool, { readings: await read(suite, run), seconds: (performance.now() - startMs) / 1000 }]);
        if (found.length % 2 === 0) await reference.read();
      }
    }
    const truth = await reference.finish();
    for (const [tool, outcome] of found) outcomes.get(tool)?.push({ ...outcome, suite, truth });
  }
  const rows = Object.fromEntries(Array.from(outcomes, ([tool, own]) => [tool, score(own)]));
  const targets = Object.entries(limits).flatMap(([tool, own]) =>
    Object.entries(own).map(([name, limit]) =>
      name.includes('held')
        ? [`${tool}: ${name} at least ${limit}`, figure(rows[tool], name) >= limit]
        : [`${tool}: ${name} at most ${limit}`, figure(rows[tool], name) <= limit],
    ),
  );
  return { rows, targets: Object.fromEntries(targets) };
}
