import { expect, it } from 'vitest';
import { estimateCosts } from '../../src/stats/estimate.js';
import { Samples } from '../../src/stats/samples.js';
import { createShuffle } from '../../src/stats/shuffle.js';
import { summarize } from '../../src/stats/summarize.js';
import { seededRandom } from '../random.js';

const row = (elapsedNs) => ({ elapsedNs, calls: elapsedNs.map((ns) => (ns ? 1 : 0)) });
const series = (length, value) => row(Array.from({ length }, (_, i) => value(i)));

it.each([
  [2, 12.7062],
  [3, 4.3027],
  [6, 2.5706],
  [12, 2.201],
])("gives Student's interval for %i samples", (count, quantile) => {
  const samples = series(count, (i) => 100 + ((i * 7) % 5));
  const { mean, sd } = summarize(samples.elapsedNs);
  const [{ costNs, margin }] = estimateCosts([samples]);
  expect(costNs).toBeCloseTo(mean, 10);
  expect((margin * mean) / (sd / Math.sqrt(count))).toBeCloseTo(quantile, 3);
});

it('holds the true mean about 95 times in 100', () => {
  const { normal } = seededRandom(5);
  const estimates = Array.from({ length: 2000 }, () => estimateCosts([series(40, () => 100 + 5 * normal())])[0]);
  const held = estimates.filter(({ costNs, margin }) => Math.abs(100 / costNs - 1) <= margin).length / 2000;
  expect(held).toBeGreaterThan(0.93);
  expect(held).toBeLessThan(0.97);
});

it("takes the machine's pace out, also for a point that stopped early", () => {
  const paced = (cost, epochs) => series(epochs, (i) => cost * (1 + i / 40));
  const [a, b, c] = estimateCosts([paced(100, 40), paced(200, 40), paced(100, 15)]);
  expect(b.costNs / a.costNs).toBeCloseTo(2, 6);
  expect(c.costNs / a.costNs).toBeCloseTo(1, 6);
  expect([a.drift, a.margin < 1e-6, a.rawMargin > 0.1]).toEqual([expect.closeTo(0, 6), true, true]);
});

it('leaves a point that does not follow the machine as it is, and sees a drift of its own', () => {
  const paced = () => series(40, (i) => 100 * (1 + i / 40));
  expect(estimateCosts([paced(), paced(), paced(), series(15, () => 500)])[3].costNs).toBe(500);
  const flat = () => series(40, () => 100);
  expect(estimateCosts([flat(), flat(), flat(), paced()])[3].drift).toBeGreaterThan(0.3);
});

it('keeps every call in a bounded list of samples, none of them zero', () => {
  const samples = new Samples(8);
  for (let i = 0; i < 1000; i++) samples.add(i % 3 ? 30 : 0, 2);
  expect(samples.calls.length).toBeLessThanOrEqual(8);
  expect(samples.calls.reduce((a, b) => a + b)).toBe(2000);
  expect(samples.elapsedNs.reduce((a, b) => a + b)).toBe(666 * 30);
  expect(Math.min(...samples.costsNs())).toBeGreaterThan(0);
});

it('shuffles evenly, and the same way for the same seed', () => {
  const orders = (seed) => {
    const shuffle = createShuffle(seed);
    return Array.from({ length: 6000 }, () => shuffle(['a', 'b', 'c']).join(''));
  };
  expect(orders(1)).toEqual(orders(1));
  expect(orders(1)).not.toEqual(orders(2));
  const counts = ['abc', 'acb', 'bac', 'bca', 'cab', 'cba'].map((one) => orders(1).filter((o) => o === one).length);
  for (const count of counts) expect(Math.abs(count - 1000)).toBeLessThan(100);
});
