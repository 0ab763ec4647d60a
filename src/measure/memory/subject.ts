import type { MemoryProbe } from '../../host/host.js';
import { noticeMessages } from '../../host/messages.js';
import type { WatchedBatch } from '../timing/batch.js';
import type { Caller } from '../timing/caller.js';
import type { MemoryReadings } from './readings.js';
import type { Start, StartedBatch } from './use-readings.js';

/** A probe that may need more than the batch's own moment to tell what it used, as that of a driven page does. */
export interface WatchingProbe extends MemoryProbe {
  amend?(makeBatch: () => Promise<WatchedBatch>, subject: Subject, start: Start): Promise<WatchedBatch>;
}

/** A point whose memory is measured. */
export interface Subject {
  caller: Caller;
  probe: WatchingProbe;
  readings: MemoryReadings;
}

/** Makes some watched calls. `collected` says that the caller has just forced a full collection. */
export async function watchBatch(subject: Subject, start: Start, calls = 1): Promise<StartedBatch> {
  const { caller, probe } = subject;
  caller.takeOutput();
  const makeBatch = (): Promise<WatchedBatch> =>
    caller.batch(calls, { watched: true, onFreshPage: start !== 'as it is' });
  const [batch, usesThreads] = await noticeMessages(() => probe.amend?.(makeBatch, subject, start) ?? makeBatch());
  subject.readings.noteThreads(usesThreads);
  const hasCollected = start !== 'collected' || !caller.instruments.losses.retained;
  return { ...batch, start: hasCollected ? start : 'fresh page' };
}

/** Makes one watched call, and records what it used. */
export async function watch(subject: Subject, start: Start): Promise<WatchedBatch> {
  const batch = await watchBatch(subject, start);
  subject.readings.use.add(batch);
  return batch;
}

/** Returns a test of whether another call would be over, more or less, within `allowedNs` from now. */
export function deadline({ caller }: Subject, allowedNs: number): () => boolean {
  const { host } = caller.instruments;
  const endNs = host.now() + allowedNs;
  return () => host.now() + caller.pace.callNs / 2 < endNs;
}
