import type { Command } from 'commander';
import type { Settings } from '../../measure/define/definition.js';
import { isBrowser, requireRuntimes } from '../load/find/runtimes.js';
import type { BenchOptions } from '../runner/bench-sweep.js';
import { loadPuppeteer } from '../workers/browser-launch.js';
import { scratchFolder } from '../workers/reaper.js';
import { type MeasuringFlags, milliseconds, repeatable, wholeNumber, withMeasuringOptions } from './options.js';

/** The flags of the subcommands that measure bench files. */
export interface BenchFlags extends MeasuringFlags {
  runtime?: string[];
  filter?: string[];
  isolate?: boolean;
  interleave?: boolean;
  processes?: number;
  maxTime?: number;
  seed?: number;
  firstCall?: boolean;
  concurrency?: number[];
}

/** Adds the flags of `BenchFlags`, but for `--isolate`. */
export function withBenchOptions(command: Command): Command {
  command
    .option(
      '--runtime <names>',
      'node (the default), deno, bun, chromium, firefox or webkit, with commas',
      repeatable(String),
    )
    .option(
      '--filter <text>',
      'only a benchmark, case or value that matches, as in sort or n=10 (repeatable)',
      repeatable(String),
    )
    .option('--processes <count>', 'measure each point in exactly this many fresh processes', wholeNumber(1))
    .option('--first-call', 'time the first call, in a fresh process for each sample')
    .option('--concurrency <counts>', 'keep this many calls in flight, as in 1,8,64', (text) =>
      text.split(',').map((count) => wholeNumber(1)(count.trim())),
    )
    .option('--no-interleave', 'measure one point at a time: setup, calls, teardown')
    .option('--max-time <time>', 'the most time for one point, as in 500 (ms) or 2s', milliseconds)
    .option('--seed <number>', 'fix the order of rounds', wholeNumber(0));
  return withMeasuringOptions(command);
}

/** Turns flags into the options of a sweep, after checking that every runtime can be run. */
export async function benchOptionsOf(files: string[], flags: BenchFlags, signal: AbortSignal): Promise<BenchOptions> {
  const runtimes = requireRuntimes(
    (flags.runtime ?? ['node']).flatMap((list) => list.split(',').map((name) => name.trim())),
  );
  if (runtimes.some(({ name }) => isBrowser(name) && name !== 'webkit')) await loadPuppeteer();
  const {
    runs,
    warmup,
    precision,
    seed,
    latency,
    firstCall,
    concurrency,
    timeout: timeoutMs,
    maxTime: maxTimeMs,
  } = flags;
  // Flags that were not given are undefined, and drop out on the way to a worker.
  const settings: Settings = { runs, warmup, precision, seed, latency, firstCall, concurrency, timeoutMs, maxTimeMs };
  if (flags.interleave === false) settings.interleave = false;
  if (flags.rank === false) settings.agree = false;
  return {
    files,
    runtimes,
    anyRuntime: !flags.runtime,
    signal,
    overrides: { flags: settings, defaults: {}, axes: flags.param ?? [] },
    filters: flags.filter ?? [],
    isolate: flags.isolate,
    processes: flags.processes,
    folder: scratchFolder(),
  };
}
