import fc from 'fast-check';
import { expect, it } from 'vitest';
import { summarize } from '../../src/index.js';

function reference(samples) {
  const sorted = Float64Array.from(samples).sort();
  const quantile = (p) => {
    const place = p * (sorted.length - 1);
    const below = sorted[Math.floor(place)];
    return below + (place % 1) * (sorted[Math.ceil(place)] - below);
  };
  const mean = sorted.reduce((sum, x) => sum + x, 0) / sorted.length;
  const sd = Math.sqrt(sorted.reduce((sum, x) => sum + (x - mean) ** 2, 0) / (sorted.length - 1));
  const [min, p25, median, p75, p99, max] = [0, 0.25, 0.5, 0.75, 0.99, 1].map(quantile);
  return { count: sorted.length, mean, sd, min, max, median, p25, p75, p99 };
}

function expectLikeReference(samples) {
  const [found, expected] = [summarize(samples), reference(samples)];
  const tolerance = Math.max(-expected.min, expected.max) * 1e-11 + 1e-150;
  for (const name in expected) expect(Math.abs(found[name] - expected[name]), name).toBeLessThanOrEqual(tolerance);
}

it('agrees with sorting, on any numbers and on tied ones', () => {
  const values = fc.constantFrom(fc.double({ min: -1e9, max: 1e9, noNaN: true }), fc.integer({ min: -2, max: 2 }));
  const samples = values.chain((value) => fc.array(value, { minLength: 2, maxLength: 3000, size: 'max' }));
  const few = fc.array(fc.integer(), { minLength: 2, maxLength: 20 });
  fc.assert(fc.property(fc.oneof(samples, few), expectLikeReference), { seed: 4, numRuns: 400 });
});

// A selection that went quadratic on a million values would not end within the test's time limit.
it.each([
  ['sorted', (i) => i],
  ['reversed', (i) => -i],
  ['constant', () => 7],
  ['two-valued', (i) => i % 2],
  ['mostly tied', (i) => (i % 1000 === 0 ? i : 5)],
  ['organ-pipe', (i) => Math.min(i, 1e6 - i)],
])('handles a million %s samples', (_, value) => {
  expectLikeReference(Float64Array.from({ length: 1e6 }, (_, i) => value(i)));
});

it('keeps small noise on a large offset', () => {
  const noise = Array.from({ length: 100_001 }, (_, i) => ((i * 37) % 101) / 1024);
  const shifted = summarize(noise.map((x) => 1e9 + x));
  expect(shifted.sd).toBeCloseTo(reference(noise).sd, 12);
  expect(shifted.mean).toBe(1e9 + reference(noise).mean);
});

it('neither overflows nor underflows', () => {
  expect(summarize([1e308, -1e308])).toMatchObject({
    mean: 0,
    median: 0,
    sd: expect.closeTo(Math.SQRT2 * 1e308, -294),
  });
  expect(summarize([1e-200, 3e-200]).sd / 1e-200).toBeCloseTo(Math.SQRT2, 12);
});

it('describes one sample, and leaves its input alone', () => {
  expect(summarize([4])).toEqual({ count: 1, mean: 4, sd: null, min: 4, max: 4, median: 4, p25: 4, p75: 4, p99: 4 });
  const samples = Float64Array.of(3, 1, 2);
  summarize(samples);
  expect([...samples]).toEqual([3, 1, 2]);
});

it('refuses empty and non-finite samples, and names the place', () => {
  expect(() => summarize([])).toThrow(/empty/);
  for (const wrong of [Number.NaN, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY]) {
    expect(() => summarize(Float64Array.of(1, wrong, 2))).toThrow(`samples[1] is ${wrong}`);
    expect(() => summarize(Float64Array.of(wrong))).toThrow('samples[0]');
  }
  expect(() => summarize([1, null])).toThrow('samples[1] is null');
});
