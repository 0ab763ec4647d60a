import { quantileSorted } from 'd3-array';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { CallTimes, joinDistributions, withLatency } from '../../src/stats/call-times.js';
import { summarize } from '../../src/stats/summarize.js';
import { samplePoint } from '../result/sample.js';

function described(timesNs: number[], room: number) {
  const times = new CallTimes(room);
  for (const ns of timesNs) times.add(ns);
  return times.describe();
}

const someTimes = fc.array(
  fc.integer({ min: 1000, max: 40_000 }).map((exponent) => 2 ** (exponent / 1000)),
  { minLength: 1, maxLength: 400, size: 'max' },
);

it('is exact for as many calls as it has room for', () => {
  const timesNs = Array.from({ length: 3000 }, (_, i) => 1000 + ((i * 7919) % 3001));
  expect(described(timesNs, 3000).summary).toEqual(summarize(timesNs));
});

it('gives every percentile within 1%, and exact moments, however the calls were split and folded', () => {
  const property = fc.property(fc.array(someTimes, { minLength: 1, maxLength: 3 }), (parts) => {
    const joined = joinDistributions(parts.map((part) => described(part, 64)));
    const { summary } = joined;
    const all = parts.flat().sort((a, b) => a - b);
    const truth = summarize(all);
    expect(summary).toMatchObject({ count: all.length, min: truth.min, max: truth.max });
    expect(summary.mean / truth.mean).toBeCloseTo(1, 9);
    expect(Math.abs((summary.sd ?? 0) - (truth.sd ?? 0)) / truth.mean).toBeLessThan(1e-9);
    const found = { ...summary, ...withLatency(samplePoint('a', 1), joined).latency };
    const shares = { p25: 0.25, median: 0.5, p50: 0.5, p75: 0.75, p90: 0.9, p95: 0.95, p99: 0.99, p999: 0.999 };
    for (const [name, share] of Object.entries(shares)) {
      const ratio = Number(found[name as keyof typeof shares]) / (quantileSorted(all, share) as number);
      expect(Math.abs(ratio - 1), name).toBeLessThan(0.01);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

it('stays small, whatever the count of calls', () => {
  const times = new CallTimes(4096);
  for (let i = 0; i < 300_000; i++) times.add(1024 + (i % 1024));
  expect(times.describe().histogram).toHaveLength(128);
});

it('takes times of zero and of years', () => {
  expect(described([0, 0, 1e18], 2).histogram).toEqual([
    [0, 2],
    [1e18, 1],
  ]);
});
