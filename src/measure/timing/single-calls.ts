import type { CallTimes } from '../../stats/call-times.js';
import type { Caller } from './caller.js';
import { isAtRest } from './core-reader.js';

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
  /** The load of the core at rest; 0 where every call is to count as it is. */
  restingLoad: number;
  /** How much slower the point's samples were than its estimate. */
  slowdown: number;
}

/** Times calls one by one. Those that shared the core go, corrected, to the second list. */
export async function timeSingleCalls(
  caller: Caller,
  { allowedNs, mostCalls, restingLoad, slowdown }: SinglesPlan,
  [times, shared]: CallTimes[],
): Promise<void> {
  const { instruments } = caller;
  const room = new Float64Array(MOST_IN_A_ROW);
  const startNs = instruments.host.now();
  const { callNs } = caller.pace;
  const recordsFromNs = startNs + (callNs < LEAD_NS ? Math.min(LEAD_NS, allowedNs / 4) : 0);
  const loadNow = (): number => (restingLoad && instruments.core?.load()) ?? 0;
  let before = loadNow();
  // By count too, since on a clock that only calls move no time at all may pass.
  for (let made = 0, nowNs = startNs; made < 2 * mostCalls && times.count < mostCalls; nowNs = instruments.host.now()) {
    if (nowNs + callNs / 2 > startNs + allowedNs) break;
    const calls = callNs < WHOLE_BATCH_NS ? Math.min(caller.batchCalls(ROW_NS), MOST_IN_A_ROW) : 1;
    if (callNs < WHOLE_BATCH_NS) await caller.batch(calls, { eachNs: room });
    else room[0] = (await caller.batch(1)).elapsedNs;
    const after = loadNow();
    const isShared = restingLoad > 0 && !(isAtRest(before, restingLoad) && isAtRest(after, restingLoad));
    for (let i = 0; i < calls && nowNs >= recordsFromNs; i++)
      (isShared ? shared : times).add(room[i] / (isShared ? slowdown : 1));
    before = after;
    made += calls;
    await instruments.pauseIfDue();
  }
}
