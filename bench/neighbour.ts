// A noisy neighbour: busy and idle in turns of 50 to 1500 ms, from a seed, for at most five minutes.
import { seededRandom } from './scenarios/workloads.js';

const random = seededRandom(Number(process.argv[2] ?? 1));
const turnMs = (): number => 50 + random() * 1450;
const gate = new Int32Array(new SharedArrayBuffer(4));

for (const endMs = Date.now() + 300_000; Date.now() < endMs; ) {
  for (const untilMs = performance.now() + turnMs(); performance.now() < untilMs; );
  Atomics.wait(gate, 0, 0, turnMs());
}
