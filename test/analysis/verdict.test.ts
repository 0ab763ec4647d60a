import { expect, it } from 'vitest';
import { judgePairs, MOST_PAIRS } from '../../src/analysis/verdict.js';
import { compare } from '../../src/index.js';
import { seededRandom } from '../random.js';
import { point, result } from './results.js';

/** Adds pairs to one point, with a look after each, until it has a verdict. */
function measure(noise, { ratio = 1, points = 1, threshold = 0.05, mostPairs = MOST_PAIRS }) {
  for (const pairs = []; ; ) {
    const [error, margin] = noise();
    pairs.push({ ratio: ratio * Math.exp(error), margin });
    const { verdict } = judgePairs(pairs, points, threshold);
    if (verdict !== 'unresolved' || pairs.length === mostPairs) return verdict;
  }
}

/** The share of comparisons in which any of the points gets the verdict. */
function shareWith(verdict, { spread, runs = 1000, ...settings }, shape = ({ normal }) => normal()) {
  const random = seededRandom(5);
  // A shape gives a pair's error, or that and its margin. By default margins vary, and say nothing of the errors.
  const noise = () => {
    const [error, margin = Math.exp(0.3 * random.normal())] = [shape(random)].flat();
    return [spread * error, spread * margin];
  };
  const once = () => measure(noise, settings) === verdict;
  return (
    Array.from({ length: runs }, () => Array.from({ length: settings.points ?? 1 }, once).includes(true)).filter(
      Boolean,
    ).length / runs
  );
}

// With a threshold of 0 nothing is ever `same`, so every point gets all its looks: the worst case.
it.each([
  { points: 1, runs: 3000 },
  { points: 5, runs: 800 },
])('spends its 2.5 in 100 on false alarms, and no more, over all looks at $points points', (settings) => {
  const share = shareWith('slower', { spread: 0.05, threshold: 0, ...settings });
  expect(share).toBeGreaterThan(0.012);
  expect(share).toBeLessThan(0.033);
});

it.each([
  ['a rare slow process', ({ normal, uniform }) => normal() + 10 * ((uniform() < 0.1) - (uniform() < 0.1))],
  [
    'two speeds that processes fall into',
    ({ normal, uniform }) => normal() / 2 + 2 * ((uniform() < 0.3) - (uniform() < 0.3)),
  ],
])('fails identical code at most once in 20 with %s', (_, shape) => {
  expect(shareWith('slower', { spread: 0.04, points: 4 }, shape)).toBeLessThanOrEqual(0.05);
});

it('calls a change of just the threshold the same about once in 10 at most', () => {
  expect(shareWith('same', { spread: 0.04, ratio: 1.05, runs: 4000 })).toBeLessThanOrEqual(0.11);
});

it.each([
  { ratio: 1.1, spread: 0.05, mostPairs: 12 },
  { ratio: 1.1, spread: 0.08, mostPairs: 18 },
  { ratio: 2, spread: 0.08, mostPairs: 2 },
  { ratio: 1.03, spread: 0.005, threshold: 0.01, mostPairs: 5 },
])('catches a slowdown 9 times in 10 with %o', (settings) => {
  expect(shareWith('slower', settings)).toBeGreaterThanOrEqual(0.9);
  expect(shareWith('faster', { ...settings, ratio: 1 / settings.ratio })).toBeGreaterThanOrEqual(0.9);
});

it('is not blinded by pairs that met a burst of noise, where their margins show it', () => {
  const bursts =
    (shown) =>
    ({ normal, uniform }) => {
      const size = uniform() < 0.25 ? 10 : 1;
      return [size * normal(), shown ? size : 1];
    };
  const settings = { ratio: 1.03, spread: 0.005, threshold: 0.01, mostPairs: 8 };
  expect(shareWith('slower', settings, bursts(true))).toBeGreaterThan(0.9);
  expect(shareWith('slower', settings, bursts(false))).toBeLessThan(0.9);
  expect(shareWith('slower', { spread: 0.005, threshold: 0 }, bursts(true))).toBeLessThan(0.033);
});

it('resolves identical code with a spread of 5% within 18 pairs', () => {
  expect(shareWith('same', { spread: 0.05, mostPairs: 18 })).toBeGreaterThanOrEqual(0.9);
});

it('decides nothing on one pair', () => {
  expect(judgePairs([{ ratio: 10, margin: 0 }], 1, 0.05)).toEqual({
    ratio: expect.closeTo(10),
    interval: null,
    verdict: 'unresolved',
  });
});

it('takes out of a ratio what the two processes of a pair share', () => {
  const side = (processes) => result([point('a', {}, 200, { processes })]);
  const { rows } = compare(side([100, 200, 300]), side([110, 220.1, 329.9]), { sequential: true });
  expect(rows).toMatchObject([{ verdict: 'slower', pairs: 3, ratio: expect.closeTo(1.1) }]);
});
