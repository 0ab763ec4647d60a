// How sure a point's estimate is, and whether that is enough.
import { estimateCosts } from '../stats/estimate.js';
import { memoryReserveNs } from './memory.js';
import type { Trial } from './trial.js';

/** At the default precision a point, and its block, are timed for at least this long, so that rare slow calls can show. */
const LEAST_TIMED_NS = 30e6;
const LEAST_BLOCK_NS = 400e6;

/** A point is not judged on fewer epochs. */
const LEAST_EPOCHS = 8;

/** What no amount of sampling removes: where the code and its data happen to lie in memory. */
const SYSTEMATIC_MARGIN = 0.006;

/** Rounding both ends of a batch is off by at most this many steps, 95 times in 100. */
const ROUNDING_STEPS = 0.8;

/** Whether a point's cost is changing by more than its precision allows. */
export function isDrifting({ estimate, task }: Trial): boolean {
  return Math.abs(estimate?.drift ?? 0) > Math.max(3 * task.plan.precision, 0.03);
}

/** The relative error that the clock alone leaves. Rounding averages out; what a reading costs is known only roughly. */
export function clockMargin({ context, tally }: Trial): number {
  const roundingNs = ROUNDING_STEPS * context.resolutionNs * Math.sqrt(tally.batches);
  return (roundingNs + (context.wallOverheadNs * tally.batches) / 2) / tally.samples.totalNs;
}

/** The time that a point may still spend on samples. */
export function leftNs(trial: Trial): number {
  return trial.stopped ? 0 : trial.budgetNs - memoryReserveNs(trial) - trial.spentNs;
}

/** Whether there is still time to start the samples again. */
export function isEarly(trial: Trial): boolean {
  return trial.spentNs < trial.budgetNs / 2;
}

/** Whether a point has been timed long enough and is precise. */
export function isSettled(trial: Trial, blockPoints: number): boolean {
  const { estimate, tally, task, budgetNs } = trial;
  const { precision } = task.plan;
  const leastNs = Math.min(
    Math.max(LEAST_TIMED_NS, LEAST_BLOCK_NS / blockPoints) * Math.min(0.01 / precision, 1),
    budgetNs / 5,
  );
  return (
    !!estimate &&
    estimate.margin <= precision &&
    !isDrifting(trial) &&
    tally.samples.totalNs >= leastNs &&
    tally.epochs.calls.filter(Boolean).length >= LEAST_EPOCHS
  );
}

/** Estimates points whose epochs line up. */
export function estimateTogether(trials: Trial[]): void {
  const timed = trials.filter((trial) => trial.tally.samples.totalNs > 0);
  estimateCosts(timed.map((trial) => trial.tally.epochs)).forEach((estimate, i) => {
    const floor = SYSTEMATIC_MARGIN * Math.min(timed[i].task.plan.precision / 0.01, 1);
    const margin = Math.max(Math.sqrt(estimate.margin ** 2 + floor ** 2), clockMargin(timed[i]));
    timed[i].estimate = { ...estimate, margin };
  });
}
