// solo NAME: the reference for an everyday workload. A plain loop, alone in a fresh process, while the core is its own.
import { type ProbedBatch, probedLooper, restingLoadOf, undisturbedCost } from './real/undisturbed.js';
import { EVERYDAY } from './scenarios/workloads.js';

const WANTED_MS = 600;
const MOST_SECONDS = 8;

const loop = probedLooper(EVERYDAY[process.argv[2]]());
loop(1000);
let batches: ProbedBatch[] = [];
let found = { ms: 0, ns: Number.NaN };
for (let seconds = 0; found.ms < WANTED_MS && seconds < MOST_SECONDS; seconds++) {
  batches = batches.concat(loop(1000));
  found = undisturbedCost(batches, restingLoadOf(batches));
}
console.log(JSON.stringify({ ns: found.ns }));
