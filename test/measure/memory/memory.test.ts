import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { describe, expect, it } from 'vitest';
import { benchmark } from '../../../src/index.js';
import { codes, simulate } from '../machine.js';

const kept = [];
const ring = [];
const cases = {
  nothing: () => Math.sqrt(ring.length + 0.5) > 1,
  array: () => new Array(1000).fill(0.5),
  buffer: () => new Float64Array(1e6),
  buffers() {
    for (let i = 0; i < 20; i++) ring[0] = new Float64Array(1e6);
    ring[0] = null;
  },
  churn() {
    for (let i = 0; i < 4000; i++) ring[1] = new Array(1000).fill(0.5);
  },
  dropped: () => new Float64Array(1e7).length,
  leak: () => kept.push(new Array(2000).fill(0.5)),
};

// A loose precision ends the timing early, and a high cap leaves the memory pass time on any machine.
describe.each([
  ['adaptive', { precision: 0.9, maxTimeMs: 20_000 }],
  ['fixed', { runs: 5 }],
])('in %s mode', (_, settings) => {
  const measure = async (name) => (await benchmark({ ...settings, fn: cases[name] })).points[0];

  it.each([
    ['array', 8048],
    ['buffer', 8e6],
    ['buffers', 160e6],
    ['churn', 4000 * 8048],
  ])('%s allocates what it should, and leaks nothing', async (name, bytes) => {
    const point = await measure(name);
    expect(Math.abs(point.memory.allocated / bytes - 1)).toBeLessThan(0.03);
    expect(codes(point)).not.toContain('leak');
  });

  it('the peak counts an array that is built and dropped', async () => {
    expect((await measure('dropped')).memory.peak / 8e7).toBeCloseTo(1, 1);
  });

  it('what a worker thread does is not read as nothing', async () => {
    const source = `const { parentPort } = require('node:worker_threads'), kept = [];
      parentPort.on('message', () => parentPort.postMessage(kept.push(new Array(1000).fill(0.5))));`;
    const offloaded = {
      setup: () => new Worker(source, { eval: true }),
      fn: (worker) => once(worker, 'message', worker.postMessage(0)),
      teardown: (worker) => worker.terminate(),
    };
    const { points, environments } = await benchmark({ ...settings, cases: { offloaded, array: cases.array } });
    expect(points[0].memory).toEqual({ allocated: null, peak: null, retained: null });
    expect(environments[0].missing.retained).toContain('another thread');
    expect(points[1].memory.allocated).toBeGreaterThan(8000);
  });

  it('a leak shows and warns', async () => {
    const point = await measure('leak');
    expect(point.memory.retained / 16_048).toBeCloseTo(1, 1);
    expect(codes(point)).toContain('leak');
  });
});

/** A simulated heap whose level after each collection is the next of `levels`. */
async function measureOnHeap(levels, collectionNs = 0) {
  const { work, points } = simulate();
  let collections = 0;
  const memory = {
    used: () => 0,
    collect(young) {
      if (young) return 0;
      if (collectionNs) work(collectionNs);
      return levels[Math.min(collections++, levels.length - 1)];
    },
  };
  return points({ fn: () => work(2e5), host: { memory } });
}

it('takes growth that comes and goes with the compiler for no leak', async () => {
  const [point] = await measureOnHeap([0, 90e3, 120e3, 330e3, 100e3]);
  expect(point.memory.retained).toBe(0);
  expect(codes(point)).toEqual([]);
});

it('takes growth that goes on, evenly or not, for a leak', async () => {
  for (const levels of [
    [0, 64e3, 128e3, 192e3, 256e3, 320e3],
    [0, 90e3, 120e3, 330e3, 400e3, 900e3],
    [400e3, 64e3, 128e3, 192e3, 256e3],
  ]) {
    expect(codes((await measureOnHeap(levels))[0])).toEqual(['leak']);
  }
});

it('follows a large leak although one collection takes all the time, and no small growth', async () => {
  const growing = (bytes) => Array.from({ length: 9 }, (_, i) => i * bytes);
  expect(codes((await measureOnHeap(growing(5e6), 400e6))[0])).toEqual(['leak']);
  expect((await measureOnHeap(growing(64e3), 400e6))[0].memory.retained).toBeNull();
});

it('holds the compiler while it reads growth, and lets it go after a failure too', async () => {
  const { work, points } = simulate();
  const holds = [];
  const memory = { used: () => 0, collect: () => 0, holdCompiler: (held) => holds.push(held) };
  const fn = () => (holds.at(-1) ? Promise.reject(new Error('late')) : work(1e5));
  expect((await points({ fn, host: { memory } }))[0].error.message).toBe('late');
  expect(holds).toEqual([true, false]);
});

it('reads every allocation before a full collection throws optimised code away', async () => {
  const { work, host } = simulate();
  let [bytesACall, allocated] = [1e6, 0];
  const memory = {
    used: () => 0,
    collect(young) {
      if (!young) bytesACall = 2e6;
      return 0;
    },
    watch() {
      allocated = 0;
      return () => ({ allocated, peak: allocated, collected: false });
    },
  };
  const fn = () => {
    allocated += bytesACall;
    work(1e6);
  };
  const { points } = await benchmark({ cases: { a: fn, b: fn }, host: { ...host, memory } });
  expect(points.map((point) => point.memory.allocated)).toEqual([1e6, 1e6]);
});

it('a function that allocates nothing reads under a byte', async () => {
  const { memory } = (await benchmark({ fn: cases.nothing, precision: 0.2, maxTimeMs: 20_000 })).points[0];
  expect(memory).toEqual({ allocated: expect.closeTo(0, 0), peak: 0, retained: 0 });
});
