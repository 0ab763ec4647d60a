// Fixed mode: exactly `warmup + runs` calls of each point, one a round, each timed, probed and its output kept.
import { runBatch } from './batch.js';
import { breathe, type Context } from './context.js';
import { probeOf, recordGrowth, recordUse } from './memory.js';
import { observeOutput } from './observe.js';
import { callNsOf } from './span.js';
import type { Trial } from './trial.js';

/** Forced collections cost milliseconds, so they go around the last runs only, and take at most this share of the time. */
const COLLECTED_RUNS = 2;
const COLLECTION_SHARE = 0.25;

function runsLeft(trial: Trial): number {
  return trial.stopped ? 0 : (trial.task.plan.runs ?? 0) - trial.tally.samples.totalCalls;
}

/** Makes one timed run. */
export async function runOnce(trial: Trial): Promise<void> {
  const { context } = trial;
  const probe = probeOf(trial);
  const collect = (): number => {
    const start = context.host.now();
    const level = probe?.collect() ?? 0;
    context.collectionAllowanceNs -= context.host.now() - start;
    return level;
  };
  const collected = !!probe && runsLeft(trial) <= COLLECTED_RUNS && context.collectionAllowanceNs > 0;
  const level = collected ? collect() : 0;
  const batch = await runBatch(trial, 1, 'call', !!probe);
  trial.tally.add(batch);
  context.collectionAllowanceNs += batch.elapsedNs * COLLECTION_SHARE;
  recordUse(trial, batch, collected);
  await observeOutput(trial);
  if (collected) recordGrowth(trial, collect() - level, 1);
  await breathe(context);
}

/** Measures a block of points in fixed mode. */
export class FixedRounds {
  readonly #context: Context;

  constructor(context: Context) {
    this.#context = context;
  }

  /** About how long a point's other runs will take. */
  remainingNs(trial: Trial): number {
    return runsLeft(trial) * (callNsOf(trial) || 1);
  }

  /** Gives each unfinished point of some combinations one run. */
  async step(combinations: Trial[][]): Promise<void> {
    for (const trial of this.#context.shuffle(combinations.flat())) {
      if (runsLeft(trial) > 0) await trial.attempt(() => runOnce(trial));
    }
  }
}
