import { type Batch, runBatch } from './batch.js';
import { breathe } from './context.js';
import type { Trial } from './trial.js';

/** Short enough that most batches fit between two interruptions, long enough that reading the clocks is lost in it. */
const BATCH_NS = 250e3;

/** A batch of this many clock steps is rounded by less than a machine's own noise. */
const BATCH_STEPS = 16;

/** With `setupEach`, a batch need only outlast the clock readings around it by this factor. */
const FRESH_BATCH_STEPS = 100;

/** How long a point's batches should be: longer on a coarse clock, as far as the time allowed permits. */
export function batchNsOf({ context: { resolutionNs }, budgetNs }: Trial): number {
  return Math.max(Math.min(Math.max(BATCH_NS, BATCH_STEPS * resolutionNs), budgetNs / 12), 2 * resolutionNs);
}

/** The time that one call takes lately, with its hooks. */
export function callNsOf({ recent }: Trial): number {
  return recent.spentNs / recent.calls;
}

/** How many calls take about this long, judging by the recent ones. */
export function callsWithin(trial: Trial, targetNs: number): number {
  const { recent, context, fresh } = trial;
  // One clock step is added, since that much may have passed unseen; and a batch grows fourfold at the most.
  let calls = Math.min(targetNs / (recent.spentNs + context.resolutionNs), 4) * recent.calls;
  if (trial.task.plan.definition.setupEach) {
    const enoughNs = FRESH_BATCH_STEPS * (context.resolutionNs + context.wallOverheadNs);
    calls = Math.min(calls, fresh.ahead / 2, (enoughNs / (recent.elapsedNs + 1)) * recent.calls);
  }
  return Math.max(1, Math.min(Math.round(calls), 2 ** 26));
}

/** Runs batches, one at least, for about `spanNs`, and returns their sum. */
export async function runSpan(trial: Trial, spanNs: number, phase: string): Promise<Batch> {
  const sum: Batch = { calls: 0, batches: 0, elapsedNs: 0, userNs: 0, systemNs: 0 };
  const batchNs = Math.min(batchNsOf(trial), spanNs);
  const endNs = Math.min(trial.spentNs + spanNs - batchNs / 2, trial.budgetNs);
  do {
    const batch = await runBatch(trial, callsWithin(trial, batchNs), phase);
    for (const key of ['calls', 'batches', 'elapsedNs', 'userNs', 'systemNs'] as const) sum[key] += batch[key];
    // On a clock that only the function moves, a function that takes no time would otherwise never finish.
    if (!trial.context.resolutionNs && !batch.elapsedNs) trial.spentNs += batchNs;
    await breathe(trial.context);
  } while (trial.spentNs < endNs);
  return sum;
}
