// Queries behind a pool of connections: throughput stops growing at the pool's size, and after that only the wait does.
import { setTimeout as sleep } from 'node:timers/promises';
import { defineBenchmark } from 'sweepbench';

function createPool(size: number) {
  const waiting: (() => void)[] = [];
  let free = size;
  return async function query(): Promise<void> {
    if (free > 0) free--;
    else await new Promise<void>((resolve) => waiting.push(resolve));
    await sleep(10);
    const next = waiting.shift();
    if (next) next();
    else free++;
  };
}

export default defineBenchmark({
  name: 'pool of four',
  concurrency: [1, 2, 4, 8, 16],
  setup: () => createPool(4),
  fn: (query) => query(),
});
