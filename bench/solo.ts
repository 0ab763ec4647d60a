// solo NAME: the reference for an everyday workload. A plain loop of two seconds, alone in a fresh process.
import { EVERYDAY } from './scenarios/workloads.js';

const work = EVERYDAY[process.argv[2]]();

function loop(lengthMs: number): number {
  const startMs = performance.now();
  let calls = 0;
  for (; performance.now() - startMs < lengthMs; calls += 8) {
    for (let i = 0; i < 8; i++) (globalThis as { kept?: unknown }).kept = work();
  }
  return ((performance.now() - startMs) * 1e6) / calls;
}

loop(300);
console.log(JSON.stringify({ ns: loop(2000) }));
