// alone SUITE RIVAL: one rival in a process of its own. Each message is a time to run for; the answer is the cost of a call.
import { SUITES } from './suites.js';

/** After a wait, the caches are refilled for this long. */
const REFILL_MS = 3;

const work = await SUITES[process.argv[2]][process.argv[3]]();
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

process.on('message', (lengthMs: number) => {
  loop(REFILL_MS);
  process.send?.(loop(lengthMs));
});
process.send?.(0);
