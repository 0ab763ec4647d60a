import type { Command } from 'commander';
import type { Settings } from '../../measure/definition.js';
import { printable } from '../../report/printable.js';
import { describeParams } from '../../result/params.js';
import { type BenchOptions, type BenchSweep, longestMs } from '../runner/bench-sweep.js';
import { loadPuppeteer } from '../runner/browser-launch.js';
import { formatDuration } from '../runner/progress-display.js';
import { scratchFolder } from '../runner/reaper.js';
import { isBrowser, requireRuntimes } from '../runner/runtimes.js';
import { type MeasuringFlags, milliseconds, repeatable, wholeNumber, withMeasuringOptions } from './options.js';

/** The flags of the subcommands that measure bench files. */
export interface BenchFlags extends MeasuringFlags {
  runtime?: string[];
  filter?: string[];
  isolate?: boolean;
  processes?: number;
  maxTime?: number;
  seed?: number;
}

/** Adds the flags of `BenchFlags`, but for `--isolate`. */
export function withBenchOptions(command: Command): Command {
  command
    .option('--runtime <names>', 'node (the default), deno, bun, chromium or firefox, with commas', repeatable(String))
    .option('--filter <text>', 'only benchmarks or cases whose name contains this (repeatable)', repeatable(String))
    .option('--processes <count>', 'repeat in fresh processes, and allow for their spread', wholeNumber(1))
    .option('--max-time <time>', 'the most time for one point, as in 500 (ms) or 2s', milliseconds)
    .option('--seed <number>', 'fix the order of rounds', wholeNumber(0));
  return withMeasuringOptions(command);
}

/** Turns flags into the options of a sweep, after checking that every runtime can be run. */
export async function benchOptionsOf(files: string[], flags: BenchFlags, signal: AbortSignal): Promise<BenchOptions> {
  const runtimes = requireRuntimes(
    (flags.runtime ?? ['node']).flatMap((list) => list.split(',').map((name) => name.trim())),
  );
  if (runtimes.some((runtime) => isBrowser(runtime.name))) await loadPuppeteer();
  const { runs, warmup, precision, seed, timeout: timeoutMs, maxTime: maxTimeMs } = flags;
  // Flags that were not given are undefined, and drop out on the way to a worker.
  const settings: Settings = { runs, warmup, precision, seed, timeoutMs, maxTimeMs };
  return {
    files,
    runtimes,
    signal,
    overrides: { flags: settings, defaults: {}, axes: flags.param ?? [] },
    filters: flags.filter ?? [],
    isolate: flags.isolate ?? false,
    processes: flags.processes ?? 1,
    folder: scratchFolder(),
  };
}

/** Prints what `--dry-run` shows: a line a point, and the longest the run can take. */
export function printPlan(sweep: BenchSweep, { runtimes, processes }: BenchOptions): void {
  const lines = sweep.points.map(({ entry, benchmark, case: name, params }) =>
    printable(
      [runtimes.length > 1 && entry.runtime.name, benchmark, name, describeParams(params)].filter(Boolean).join('  '),
    ),
  );
  const count = `${lines.length} point${lines.length === 1 ? '' : 's'}`;
  process.stdout.write(
    `${[...lines, `${count}, at most ${formatDuration(longestMs(sweep, processes))} of measuring`].join('\n')}\n`,
  );
}
