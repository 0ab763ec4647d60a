import { median } from 'd3-array';
import { expect, it } from 'vitest';
import { expectedMs, nextPairs } from '../../src/analysis/next-pairs.js';
import { judgePairs } from '../../src/analysis/verdict.js';
import { seededRandom } from '../random.js';

/** A whole comparison on a simulated clock. Each of `truths` is a point's true ratio and the spread of its pairs. */
function simulate(truths, { pairMs = 2500, normal = seededRandom(1).normal, ...settings } = {}) {
  const rules = { threshold: 0.05, points: truths.length, ...settings };
  const points = truths.map(([ratio, spread]) => ({ ratio, spread, pairs: [], pairMs }));
  let elapsedMs = 0;
  for (let next = points; next.length > 0; next = nextPairs(points, rules, elapsedMs)) {
    for (const point of next) {
      point.pairs.push({ ratio: point.ratio * Math.exp(point.spread * normal()), margin: 0 });
      elapsedMs += pairMs;
    }
  }
  const verdicts = points.map((point) => judgePairs(point.pairs, rules.points, rules.threshold).verdict);
  return { elapsedMs, verdicts, pairs: points.map((point) => point.pairs.length) };
}

/** Comparisons of two points whose spreads are like real packages', the first of which changed by `ratio`. */
function packages(ratio) {
  const { normal, uniform } = seededRandom(3);
  const spread = () => 0.024 + 0.056 * uniform();
  const runs = Array.from({ length: 400 }, () =>
    simulate(
      [
        [ratio, spread()],
        [1, spread()],
      ],
      { normal },
    ),
  );
  return {
    failed: runs.filter(({ verdicts }) => verdicts.includes('slower')).length / runs.length,
    unresolved:
      runs.flatMap(({ verdicts }) => verdicts).filter((verdict) => verdict === 'unresolved').length / (2 * runs.length),
    medianMs: median(runs, (run) => run.elapsedMs),
  };
}

it('seldom fails identical packages, and resolves most of their points in 30 s each', () => {
  const { failed, unresolved, medianMs } = packages(1);
  expect(failed).toBeLessThanOrEqual(0.05);
  expect(unresolved).toBeLessThanOrEqual(0.25);
  expect(medianMs).toBeLessThanOrEqual(60_000);
});

it.each([
  [1.1, 60_000],
  [2, 10_000],
])('catches a package that is slower by a factor of %d within %d ms', (ratio, withinMs) => {
  const { failed, medianMs } = packages(ratio);
  expect(failed).toBeGreaterThanOrEqual(0.9);
  expect(medianMs).toBeLessThanOrEqual(withinMs);
});

it('adds pairs only for the points that are undecided', () => {
  expect(
    simulate([
      [1, 0],
      [1 / 1.05, 0.3],
    ]).pairs,
  ).toEqual([3, 33]);
});

it('keeps to a time limit, but for one pair of each point', () => {
  expect(
    simulate(
      [
        [1, 0.3],
        [1, 0.3],
      ],
      { timeLimitMs: 21_000 },
    ).elapsedMs,
  ).toBe(20_000);
  expect(
    simulate(
      [
        [1, 0],
        [1, 0],
      ],
      { timeLimitMs: 1 },
    ).pairs,
  ).toEqual([1, 1]);
});

it('goes past the time limit for the one pair that fails a gross regression', () => {
  const truths = [1, 100, 100].map((ratio) => [ratio, 0]);
  expect(simulate(truths, { timeLimitMs: 1 })).toMatchObject({
    pairs: [1, 2, 1],
    verdicts: ['unresolved', 'slower', 'unresolved'],
  });
});

it('gives a very slow point the pairs that it needs to be resolved', () => {
  expect(simulate([[1, 0.001]], { pairMs: 600_000 })).toMatchObject({ pairs: [3], verdicts: ['same'] });
});

it('after a regression, resolves the rest only where that is quick or time was given for it', () => {
  const truths = [
    [2, 0],
    [1, 0],
    [1.2, 0],
  ];
  expect(simulate(truths).verdicts).toEqual(['slower', 'unresolved', 'slower']);
  expect(simulate(truths, { pairMs: 300 }).verdicts).toEqual(['slower', 'same', 'slower']);
  expect(simulate(truths, { timeLimitMs: 60_000 }).verdicts).toEqual(['slower', 'same', 'slower']);
});

it('measures exactly the pairs that were asked for', () => {
  expect(
    simulate(
      [
        [2, 0],
        [1, 0.3],
      ],
      { pairs: 5 },
    ).pairs,
  ).toEqual([5, 5]);
});

it('does not chase a point that barely looks slower once the gate has failed', () => {
  const { pairs } = simulate([
    [2, 0],
    [1.3, 0.2],
  ]);
  expect(pairs).toEqual([2, 4]);
});

it('tells the time left by the pace so far, within the limit, and short once the gate has failed', () => {
  const point = (...ratios) => ({
    pairs: ratios.map((ratio) => ({ ratio, margin: 0 })),
    pairMs: ratios.length && 1000,
  });
  const rules = { threshold: 0.05, points: 2 };
  expect(expectedMs([point(), point()], rules, 0)).toBeNull();
  expect(expectedMs([point(1), point()], rules, 1000)).toBe(9000);
  expect(expectedMs([point(1), point()], { ...rules, timeLimitMs: 4000 }, 1000)).toBe(3000);
  expect(expectedMs([point(2, 2), point()], rules, 2000)).toBe(1000);
});
