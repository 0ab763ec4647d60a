import type { MemoryProbe } from '../../host/host.js';
import type { WatchedBatch } from '../timing/batch.js';
import type { Caller } from '../timing/caller.js';
import type { MemoryReadings } from './readings.js';

/** A point whose memory is measured. */
export interface Subject {
  caller: Caller;
  probe: MemoryProbe;
  readings: MemoryReadings;
}

/** Makes some watched calls, and records what they used. `clean` says that no garbage lies about. */
export async function watch({ caller, readings }: Subject, calls: number, clean = false): Promise<WatchedBatch> {
  caller.takeOutput();
  const batch = await caller.batch(calls, { watched: true });
  readings.addUse(batch, clean && !caller.instruments.losses.retained);
  return batch;
}

/** Returns a test of whether another call would be over, more or less, within `allowedNs` from now. */
export function deadline({ caller }: Subject, allowedNs: number): () => boolean {
  const { host } = caller.instruments;
  const endNs = host.now() + allowedNs;
  return () => host.now() + caller.pace.callNs / 2 < endNs;
}
