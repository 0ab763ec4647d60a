import type { Work } from './suites.js';

/** After a wait, the caches are refilled for this long. */
const REFILL_MS = 3;

/** A plain loop around a job. Given a time to run for, it returns the cost of a call in nanoseconds. */
export function looper(work: Work): (lengthMs: number) => number {
  let callsAReading = 1;
  function loop(lengthMs: number): number {
    const startMs = performance.now();
    let calls = 0;
    for (; performance.now() - startMs < lengthMs; calls += callsAReading) {
      for (let i = 0; i < callsAReading; i++) (globalThis as { kept?: unknown }).kept = work();
    }
    const callMs = (performance.now() - startMs) / calls;
    callsAReading = Math.ceil(0.25 / callMs);
    return callMs * 1e6;
  }
  return (lengthMs) => {
    loop(REFILL_MS);
    return loop(lengthMs);
  };
}
