import { describe, expect, it } from 'vitest';
import { benchmark } from '../../src/index.js';
import { codes } from './machine.js';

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

  it('a leak shows and warns', async () => {
    const point = await measure('leak');
    expect(point.memory.retained / 16_048).toBeCloseTo(1, 1);
    expect(codes(point)).toContain('leak');
  });
});

it('a function that allocates nothing reads under a byte', async () => {
  const { memory } = (await benchmark({ fn: cases.nothing, precision: 0.2, maxTimeMs: 20_000 })).points[0];
  expect(memory).toEqual({ allocated: expect.closeTo(0, 0), peak: 0, retained: 0 });
});
