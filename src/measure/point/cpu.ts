import type { Cpu } from '../../result/result.js';
import type { Measurement } from './measurement.js';

/** The compiler works in bursts. Threads that are busy for this share of the time are the function's own. */
const OWN_THREADS_SHARE = 0.5;

/** A figure is given where this many standard deviations of the clock's rounding are within this share of it. */
const DEVIATIONS = 3;
const MOST_ERROR = 0.1;

/**
 * Whether the clock's steps leave a total of CPU time unsure. Rounding a batch's two ends has a variance of a sixth of a
 * step squared. Batches much shorter than a step catch a whole one or none, and their count of steps varies as chance does.
 */
function isTooCoarse(totalNs: number, batches: number, stepNs: number): boolean {
  return stepNs > 0 && DEVIATIONS * stepNs * Math.sqrt(Math.min(batches / 6, totalNs / stepNs)) > MOST_ERROR * totalNs;
}

/** The CPU time of a call in one process; null where it is not measured, too short to see, or not surely its own. */
export function cpuOf({ timing, facts, task, findings }: Measurement): Cpu | null {
  if (!timing || !facts.hasCpu || !task.settings.cpu || findings?.losses.cpu) return null;
  // A browser does not tell user time from system time.
  const sampledNs = (findings?.cpuShare ?? Number.NaN) * timing.estimate.costNs;
  if (sampledNs >= 0) return { estimate: sampledNs, user: sampledNs, system: 0 };
  const { userNs, systemNs, besideNs, elapsedNs, batches } = timing.total;
  const readNs = userNs + systemNs;
  const compilingNs = !task.settings.runs && besideNs < elapsedNs * OWN_THREADS_SHARE ? besideNs : 0;
  // As a share of the wall time, so that what was done for the machine's pace is done here too.
  const estimate = ((readNs - compilingNs - batches * facts.clock.cpuOverheadNs) * timing.estimate.costNs) / elapsedNs;
  if (!(estimate > 0) || isTooCoarse(readNs, batches, facts.clock.cpuResolutionNs)) return null;
  // One thread cannot take more than the wall time, and the collector's others may be at work on what `setupEach` left.
  if (findings?.hasSetupEach && estimate > timing.estimate.costNs * (1 + MOST_ERROR)) return null;
  const user = (estimate * userNs) / readNs;
  return { estimate, user, system: Math.max(estimate - user, 0) };
}
