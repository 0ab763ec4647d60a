import type { ConcludedComparison } from '../../analysis/types.js';
import { printable } from '../../report/text/printable.js';
import { formatOfPath } from '../files/render.js';
import { renderComparison } from '../files/render-comparison.js';
import { writeAtomic } from '../files/write-atomic.js';
import type { Baseline } from '../sides/project-sides.js';
import type { BenchFlags } from './bench-options.js';
import { terminalOptions, writeAll } from './output.js';
import type { ProfileFlags } from './profiling.js';
import type { ThresholdFlag } from './thresholds.js';

/** The flags of `compare`. */
export interface CompareFlags extends BenchFlags, Baseline, ProfileFlags {
  threshold?: ThresholdFlag[];
  all?: boolean;
  allocationThreshold?: number;
  strict?: boolean;
  timeLimit?: number;
}

const REGRESSED = 1;

/** The exit status where nothing could be compared, or under `--strict` not everything. */
export const INCONCLUSIVE = 3;

/** Saves and prints a comparison, and returns the exit status. */
export async function outputComparison(comparison: ConcludedComparison, flags: CompareFlags): Promise<number> {
  await writeAll(
    flags,
    async (path) => writeAtomic(path, await renderComparison(comparison, formatOfPath(path))),
    () => renderComparison(comparison, flags.format, terminalOptions()),
  );
  // CSV has its reasons in its rows.
  if (flags.format === 'csv' && comparison.rows.length === 0)
    for (const reason of comparison.reasons) process.stderr.write(`${printable(reason)}\n`);
  if (comparison.outcome === 'failed') return REGRESSED;
  return comparison.outcome === 'inconclusive' && (flags.strict || !comparison.passed) ? INCONCLUSIVE : 0;
}
