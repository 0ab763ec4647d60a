import type { MemoryUse } from '../../host/host.js';

/** Calls that were timed together, or the sum of several such batches. */
export interface Batch {
  calls: number;
  batches: number;
  /** Wall time, without what other processes took. */
  elapsedNs: number;
  /** What they took. */
  lostNs: number;
  userNs: number;
  systemNs: number;
  /** CPU time that other threads took beside a function that never waits for any. */
  besideNs: number;
}

/** A batch, and what it used where memory was watched. */
export interface WatchedBatch extends Batch {
  memory?: MemoryUse;
  /** Whether the probe's own allocation changed meanwhile, so that too much or too little was taken out. */
  isRough?: boolean;
  /** How many of its calls were awaited. */
  awaits?: number;
}

/** The sum of some batches; of none, a batch of no calls. */
export function sumBatches(batches: readonly Batch[]): Batch {
  const sum: Batch = { calls: 0, batches: 0, elapsedNs: 0, lostNs: 0, userNs: 0, systemNs: 0, besideNs: 0 };
  for (const batch of batches) {
    sum.calls += batch.calls;
    sum.batches += batch.batches;
    sum.elapsedNs += batch.elapsedNs;
    sum.lostNs += batch.lostNs;
    sum.userNs += batch.userNs;
    sum.systemNs += batch.systemNs;
    sum.besideNs += batch.besideNs;
  }
  return sum;
}
