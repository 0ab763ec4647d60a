import { Command } from 'commander';
import { compare } from '../../analysis/compare.js';
import type { Comparison } from '../../analysis/types.js';
import type { Result } from '../../result/result.js';
import { load } from '../files/load.js';
import { formatOfPath } from '../files/render.js';
import { COMPARISON_FORMATS, renderComparison } from '../files/render-comparison.js';
import { writeAtomic } from '../files/write-atomic.js';
import { findBenchFiles } from '../load/find-files.js';
import { openBenchSweep } from '../runner/bench-sweep.js';
import { UsageError } from '../usage-error.js';
import { type BenchFlags, benchOptionsOf, withBenchOptions } from './bench-options.js';
import { conductSweep } from './conduct.js';
import { checkSaves, wantsColor, writeAll } from './deliver.js';
import { printPlan } from './dry-run.js';
import { interruption } from './interrupt.js';
import { fraction, withExamples, withOutputOptions } from './options.js';

interface CompareFlags extends BenchFlags {
  threshold: number;
  allocationThreshold?: number;
  strict?: boolean;
}

/** Side by side, noise cancels: a few brief processes tell more than one long one. */
const LIVE_PROCESSES = 3;
const LIVE_PRECISION = 0.035;

const BENCH_FILE = /\.[cm]?[jt]sx?$/i;

/** `sweepbench compare`. */
export function compareCommand(): Command {
  const command = new Command('compare')
    .summary('find what got faster or slower')
    .description(
      'Compares two saved results, or measures two bench files in turns. Exits 1 if a point got slower or failed.',
    )
    .argument('<old>', 'the baseline: a result or a bench file')
    .argument('<new>', 'what to judge: of the same kind')
    .option('--threshold <fraction>', 'ignore changes smaller than this, as in 5%', fraction, 0.05)
    .option('--allocation-threshold <fraction>', 'also fail where allocation grew by more than this', fraction)
    .option('--strict', 'exit 3 unless every point was resolved')
    .action(compareFiles);
  withOutputOptions(withBenchOptions(command), COMPARISON_FORMATS);
  return withExamples(command, [
    'sweepbench compare main.json branch.json --format markdown',
    'sweepbench compare ../main/sort.bench.ts sort.bench.ts --threshold 2%',
  ]);
}

async function compareFiles(oldPath: string, newPath: string, flags: CompareFlags, command: Command): Promise<void> {
  const live = BENCH_FILE.test(oldPath);
  if (live !== BENCH_FILE.test(newPath)) {
    throw new UsageError('compare takes two results or two bench files: measure the bench file first, with run --save');
  }
  if (!flags.dryRun) await checkSaves(flags);
  if (live) return compareLive([oldPath, newPath], flags);
  const misplaced = command.options.find(
    (option) =>
      !['threshold', 'allocation-threshold', 'strict', 'format', 'save'].includes(option.name()) &&
      command.getOptionValueSource(option.attributeName()) === 'cli',
  );
  if (misplaced)
    throw new UsageError(`${misplaced.long} applies to bench files; saved results are compared as they are`);
  process.exitCode = await conclude(compare(await load(oldPath), await load(newPath), flags), flags);
}

async function compareLive(paths: string[], flags: CompareFlags): Promise<void> {
  const signal = interruption();
  const files = (await Promise.all(paths.map((path) => findBenchFiles([path])))).flat();
  if (files.length !== 2) throw new UsageError('compare takes one bench file on each side');
  const options = await benchOptionsOf(files, { processes: LIVE_PROCESSES, ...flags }, signal);
  options.overrides.defaults.precision = LIVE_PRECISION;
  // The comparison itself says where outputs changed.
  options.overrides.flags.agree = false;
  const sweep = await openBenchSweep({ ...options, paired: true });
  if (flags.dryRun) return printPlan(sweep, options);

  const isNew = new Set(sweep.points.filter((point) => point.entry.file === 1).map((point) => point.index));
  const side = (result: Result, wanted: boolean): Result => ({
    ...result,
    points: result.points.filter((point) => isNew.has(point.index as number) === wanted),
  });
  process.exitCode = await conductSweep(sweep, flags, {
    signal,
    finish: (result) => conclude(compare(side(result, false), side(result, true), { ...flags, paired: true }), flags),
  });
}

async function conclude(comparison: Comparison, flags: CompareFlags): Promise<number> {
  await writeAll(
    flags,
    async (path) => writeAtomic(path, await renderComparison(comparison, formatOfPath(path))),
    () => renderComparison(comparison, flags.format, { color: wantsColor() }),
  );
  if (comparison.outcome === 'inconclusive') return flags.strict || !comparison.passed ? 3 : 0;
  return comparison.passed ? 0 : 1;
}
