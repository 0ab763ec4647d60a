// merge FILE...: the time and memory to load shards, join them and save the whole.
import { merge, type Result } from 'sweepbench';
import { load, save } from 'sweepbench/node';

const startMs = performance.now();
const shards: Result[] = [];
for (const file of process.argv.slice(2)) shards.push(await load(file));
const merged = merge(...shards);
await save(merged, 'build/bench/shards/all.json');
console.log(
  JSON.stringify({
    points: merged.points.length,
    seconds: (performance.now() - startMs) / 1000,
    'RSS MB': process.resourceUsage().maxRSS / 1024,
  }),
);
