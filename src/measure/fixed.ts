// Fixed mode: exactly `warmup + runs` calls of each point, one a round, each timed, probed and its output kept.
import { runBatch } from './batch.js';
import { breathe, type Context } from './context.js';
import { collectIfAffordable, probeOf, recordUse } from './memory.js';
import { observeOutput } from './observe.js';
import { recordGrowth } from './retention.js';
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
  const level = runsLeft(trial) <= COLLECTED_RUNS ? collectIfAffordable(trial) : undefined;
  const batch = await runBatch(trial, 1, 'call', !!probe);
  context.collectionAllowanceNs += batch.elapsedNs * COLLECTION_SHARE;
  await observeOutput(trial);
  // What the very first call leaves behind is its own compiled code.
  if (probe && level !== undefined && trial.recent.calls > 1) {
    // The copy of the output in the result is reachable too, at up to about this many bytes a character.
    const keptBytes = 4 * JSON.stringify(trial.outputs.at(-1) ?? 0).length;
    const growthBytes = (collectIfAffordable(trial) ?? probe.collect()) - level - keptBytes;
    // Growth beyond what the call allocated is the engine's, compiling this code.
    recordGrowth(trial, Math.min(growthBytes, batch.memory?.allocated ?? growthBytes), 1);
  }
  trial.tally.add(batch);
  recordUse(trial, batch, level !== undefined);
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
