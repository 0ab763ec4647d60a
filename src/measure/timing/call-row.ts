import type { Host } from '../../host/host.js';
import type { UserFunction } from '../define/plan.js';
import { type Batch, sumBatches } from './batch.js';
import { type Loop, runLoop, type Sink } from './loop.js';
import { Abandoned } from './watchdog.js';

/** What a row of calls is made with: one input for all, or one for each. */
export interface Row {
  loop: Loop;
  fn: UserFunction;
  inputs: unknown[];
  params: unknown;
  sink: Sink;
}

/**
 * Makes a call for each slot of `eachNs`, and leaves its time there. What a reading of the clock costs is measured
 * between the calls, since it falls severalfold as the engine compiles this code.
 */
export async function timeRow(row: Row, eachNs: Float64Array, host: Host, isStopped: () => boolean): Promise<Batch> {
  const { loop, fn, inputs, params, sink } = row;
  const [calls, mask] = [eachNs.length, inputs.length > 1 ? -1 : 0];
  let readingNs = Number.POSITIVE_INFINITY;
  for (let i = 0; i < calls; i++) {
    const before = host.now();
    const start = host.now();
    if (runLoop(loop, fn, inputs, mask, params, i, i + 1, sink) > 0) sink.value = await sink.value;
    eachNs[i] = host.now() - start;
    readingNs = Math.min(readingNs, start - before);
    if (isStopped()) throw new Abandoned();
  }
  let elapsedNs = 0;
  for (let i = 0; i < calls; i++) {
    eachNs[i] = Math.max(eachNs[i] - readingNs, 0);
    elapsedNs += eachNs[i];
  }
  return { ...sumBatches([]), calls, batches: calls, elapsedNs };
}
