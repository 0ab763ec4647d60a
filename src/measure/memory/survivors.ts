import type { Caller } from '../timing/caller.js';
import { runByClock } from '../timing/span.js';

/**
 * Long enough for survivors to outweigh a page of new code. Two forced collections with few calls between them would also
 * move a Map's table to the old generation, after which a cache can run at half its speed.
 */
const SPAN_NS = 4e6;

/** Moving a byte that survives costs the collector a nanosecond or two, so this rate is a tenth of the time or more. */
const KEPT_BYTES_A_NS = 0.08;

/** Whether a point's objects outlive its calls, as in a cache or a queue. Those are what a collection spends its time on. */
export async function keepsObjects(caller: Caller, batchNs: number): Promise<boolean> {
  const { memory } = caller.instruments.host;
  if (!memory?.watch) return false;
  const level = memory.collect(true);
  const { elapsedNs } = await runByClock(caller, { spanNs: SPAN_NS, batchNs });
  const leastBytes = Math.max(elapsedNs, SPAN_NS) * KEPT_BYTES_A_NS;
  caller.takeOutput();
  return memory.used() - level > leastBytes && memory.collect(true) - level > leastBytes;
}
