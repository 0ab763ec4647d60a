import { type Batch, runBatch } from './batch.js';
import { breathe } from './context.js';
import type { Trial } from './trial.js';

/** A processor holds one speed for some milliseconds, so a round should fit in that. Reading the clocks is still lost in it. */
const BATCH_NS = 150e3;

/** A batch of this many clock steps is rounded by less than a machine's own noise. */
const BATCH_STEPS = 16;

/** With `setupEach`, a batch need only outlast the clock readings around it by this factor. */
const FRESH_BATCH_STEPS = 100;

/** The most calls in a batch; fewer on a clock that only calls move, where no time at all may pass. */
const MOST_CALLS = 50e6;
const MOST_CALLS_UNSEEN = 20e3;

/** How long a point's batches should be: longer on a coarse clock, as far as the time allowed permits. */
export function batchNsOf({ context: { resolutionNs }, budgetNs }: Trial): number {
  return Math.max(Math.min(Math.max(BATCH_NS, BATCH_STEPS * resolutionNs), budgetNs / 12), 2 * resolutionNs);
}

/** The time that one call takes lately, with its hooks. */
export function callNsOf({ recent }: Trial): number {
  return recent.spentNs / recent.calls;
}

/** How many calls one batch of about this length takes, judging by the recent ones. */
export function callsWithin(trial: Trial, targetNs: number): number {
  const { recent, context, fresh } = trial;
  // One clock step is added, since that much may have passed unseen; and a batch grows fourfold at the most.
  let calls = Math.min(targetNs / (recent.spentNs + context.resolutionNs), 4) * recent.calls;
  if (trial.task.plan.definition.setupEach) {
    const enoughNs = FRESH_BATCH_STEPS * (context.resolutionNs + context.wallOverheadNs);
    calls = Math.min(calls, fresh.distinct / 2, (enoughNs / (recent.elapsedNs + 1)) * recent.calls);
  }
  return Math.max(1, Math.min(Math.round(calls), context.resolutionNs ? MOST_CALLS : MOST_CALLS_UNSEEN));
}

/** Runs batches, one at least, of the sizes that `nextCalls` gives until it gives 0, and returns their sum. */
async function runBatches(trial: Trial, phase: string, nextCalls: (sum: Batch) => number): Promise<Batch> {
  const sum: Batch = { calls: 0, batches: 0, elapsedNs: 0, userNs: 0, systemNs: 0, accompanied: 0, besideNs: 0 };
  for (
    let calls = Math.max(nextCalls(sum), 1);
    calls > 0;
    calls = trial.spentNs < trial.budgetNs ? nextCalls(sum) : 0
  ) {
    const batch = await runBatch(trial, calls, phase);
    for (const key of Object.keys(sum) as Exclude<keyof Batch, 'memory'>[]) sum[key] += batch[key];
    // On a clock that only the function moves, a function that takes no time would otherwise never finish.
    if (!trial.context.resolutionNs && !batch.elapsedNs) trial.spentNs += BATCH_NS;
    await breathe(trial.context);
  }
  return sum;
}

/** Warms a point up for about `spanNs`. */
export function warmFor(trial: Trial, spanNs: number): Promise<Batch> {
  const batchNs = Math.max(Math.min(batchNsOf(trial), spanNs), 2 * trial.context.resolutionNs);
  const endNs = trial.spentNs + Math.max(spanNs, batchNs) - batchNs / 2;
  return runBatches(trial, 'warmup', () => (trial.spentNs < endNs ? callsWithin(trial, batchNs) : 0));
}

/**
 * Makes as many calls as usually take `spanNs`. The count is fixed beforehand: stopping by the clock would end on a
 * slow call or on a tick more often than chance, and so bias what is counted against what is not.
 */
export function runSpan(trial: Trial, spanNs: number): Promise<Batch> {
  const { recent, context } = trial;
  const size = callsWithin(trial, Math.min(spanNs, 1.5 * batchNsOf(trial)));
  const total = Math.round(Math.min(spanNs / (recent.spentNs + context.resolutionNs), 64) * recent.calls);
  return runBatches(trial, 'call', (sum) => (total - sum.calls < size / 4 ? 0 : Math.min(size, total - sum.calls)));
}
