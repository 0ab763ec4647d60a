// The probe allocates, and so does awaiting a call. How much changes as the engine compiles them, so it is measured
// anew beside each watched batch, by the same code around a loop that calls nothing.
import type { WatchedBatch } from './batch.js';
import type { Loop } from './loop.js';

/** Every await costs the same, so this many tell what more would. */
const MOST_AWAITS = 64;

let settled: Promise<void> | undefined;

/** What the probe took after the last batch. */
let lastBytes = -1;

const awaitingLoop: Loop = (_fn, _inputs, _mask, _params, from, to, sink) => {
  sink.value = settled ??= Promise.resolve();
  return from < to ? from + 1 : 0;
};

/** Watches some calls by way of `watch`, and takes out of their figures what is not the function's. */
export async function watchWithoutOwn(
  calls: number,
  watch: (calls: number, loop?: Loop) => Promise<WatchedBatch>,
): Promise<WatchedBatch> {
  // The lower of two, since whatever disturbs a reading raises it. One that is as the last was not disturbed.
  const ownBytes = async (awaits: number, readings = 2): Promise<number> => {
    let least: number | undefined;
    while (readings-- && least !== lastBytes) {
      const { allocated, old = 0 } = (await watch(awaits, awaitingLoop)).memory ?? {};
      if (typeof allocated === 'number') least = Math.min(least ?? allocated, allocated - old);
    }
    return least ?? 0;
  };
  const probeBytes = await ownBytes(0);
  const batch = await watch(calls);
  const { memory, awaits = 0 } = batch;
  const sampled = Math.min(awaits, MOST_AWAITS);
  const awaitBytes = sampled && (Math.max((await ownBytes(sampled)) - probeBytes, 0) * awaits) / sampled;
  for (const figure of ['allocated', 'peak'] as const) {
    if (memory?.[figure]) memory[figure] = Math.max(memory[figure] - probeBytes - awaitBytes, 0);
  }
  lastBytes = await ownBytes(0, 1);
  batch.isRough = lastBytes !== probeBytes;
  return batch;
}
