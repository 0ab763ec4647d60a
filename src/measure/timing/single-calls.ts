import type { CallTimes } from '../../stats/call-times.js';
import type { Caller } from './caller.js';

/**
 * A call this long is timed as a batch of one, which takes out what other processes took. The CPU readings around a
 * batch would slow a quicker call, so those are timed in a row, with the wall clock alone.
 */
const WHOLE_BATCH_NS = 20e3;

/** A row takes about this long, and has at most this many calls. */
const ROW_NS = 0.5e6;
const MOST_IN_A_ROW = 1024;

/** After another point's turn, calls run this long unrecorded, so that its traces are not taken for this one's tail. */
const LEAD_NS = 2e6;

/** For how long calls are timed one by one, and at what count of them, earlier turns included, that ends. */
export interface SinglesPlan {
  allowedNs: number;
  mostCalls: number;
}

/** Times calls one by one. */
export async function timeSingleCalls(
  caller: Caller,
  { allowedNs, mostCalls }: SinglesPlan,
  times: CallTimes,
): Promise<void> {
  const { instruments } = caller;
  const room = new Float64Array(MOST_IN_A_ROW);
  const startNs = instruments.host.now();
  const { callNs } = caller.pace;
  const recordsFromNs = startNs + (callNs < LEAD_NS ? Math.min(LEAD_NS, allowedNs / 4) : 0);
  // By count too, since on a clock that only calls move no time at all may pass.
  for (let made = 0, nowNs = startNs; made < 2 * mostCalls && times.count < mostCalls; nowNs = instruments.host.now()) {
    if (nowNs + callNs / 2 > startNs + allowedNs) break;
    const calls = callNs < WHOLE_BATCH_NS ? Math.min(caller.batchCalls(ROW_NS), MOST_IN_A_ROW) : 1;
    if (callNs < WHOLE_BATCH_NS) await caller.batch(calls, { eachNs: room });
    else room[0] = (await caller.batch(1)).elapsedNs;
    for (let i = 0; i < calls && nowNs >= recordsFromNs; i++) times.add(room[i]);
    made += calls;
    await instruments.pauseIfDue();
  }
}
