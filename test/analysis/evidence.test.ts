import { describe, expect, it } from 'vitest';
import { describeScaling } from '../../src/analysis/findings.js';
import { uncheckedCliffs } from '../../src/analysis/unchecked-cliffs.js';
import { scaling } from '../../src/index.js';
import { imprecision } from '../../src/measure/point/warnings.js';
import { seededRandom } from '../random.js';
import { point, result } from './results.js';

const SIZES = [4, 16, 64, 256, 1024, 4096];
const curve = (cost, extra = () => ({})) => result(SIZES.map((n) => point('a', { n }, cost(n), extra(n))));
const warned = (code) => ({ warnings: [{ code, message: '' }] });

describe('a point that was warned of', () => {
  const cost = (n) => 1000 * n * (n === 4 ? 1 / 24 : 1);

  it.each(['cold', 'imprecise', 'unsteady', 'coarse-clock', 'optimized-away'])('as %s makes no cliff', (code) => {
    const sweep = curve(cost, (n) => (n === 4 ? warned(code) : {}));
    expect(describeScaling(sweep)).toEqual(['a: time is O(n) in n.']);
  });

  it('for its outputs still has a time that counts', () => {
    expect(scaling(curve(cost, () => warned('outputs-differ'))).cliffs).toHaveLength(1);
  });

  it('leaves a fit that claims nothing, where all were', () => {
    const sweep = curve(cost, () => warned('cold'));
    expect(scaling(sweep)).toMatchObject({
      fits: [{ confident: false, reason: expect.stringMatching(/trusted/) }],
      cliffs: [],
    });
    expect(describeScaling(sweep)).toEqual([]);
  });
});

it.each([200, 330, 2000])('makes no cliff where one call in 50 took %d times as long as the rest', (times) => {
  const share = (times - 1) / (times + 49);
  // Student's t is 2.01 here, and the standard error is that call's share of the mean.
  const sweep = result(
    SIZES.slice(1).map((n) =>
      n === 16 ? point('a', { n }, (1000 * n) / (1 - share), { margin: 2.01 * share }) : point('a', { n }, 1000 * n),
    ),
  );
  expect(describeScaling(sweep)).toEqual(['a: time is O(n) in n.']);
});

it('states no law that the intervals leave open, and no growth that a neighbour could make', () => {
  expect(
    describeScaling(
      curve(
        () => 1000,
        () => ({ margin: 0.9 }),
      ),
    ),
  ).toEqual([]);
  const [fit] = scaling(curve((n) => 1000 + 70 * Math.log2(n))).fits;
  expect(fit).toMatchObject({ confident: false, reason: 'the costs differ too little' });
});

describe.each([
  ['flat', () => 1e5, /O\(1\)|hardly changes/],
  ['linear', (n) => 1e3 * n, /O\(n\) |n\^(0\.[89]|1\.[012]) /],
])('on %s work', (_, cost, truth) => {
  it.each([0.02, 0.1, 0.25, 0.5])('with errors of %d, at most 1 run in 20 claims anything false', (sd) => {
    const { normal } = seededRandom(5);
    const noisy = (name, n) => point(name, { n }, cost(n) * Math.exp(sd * normal()), { margin: Math.expm1(2 * sd) });
    const runs = Array.from({ length: 300 }, () =>
      describeScaling(result(SIZES.flatMap((n) => [noisy('a', n), noisy('b', n)]))),
    );
    const wrong = runs.filter((sentences) => sentences.some((text) => !truth.test(text) || / times /.test(text)));
    expect(wrong.length, wrong[0]?.join()).toBeLessThanOrEqual(15);
    if (sd < 0.05) expect(runs.filter(({ length }) => length === 2).length).toBeGreaterThan(285);
  });
});

describe('a cliff', () => {
  const cost = (n) => 1000 * n * (n > 256 ? 3 : 1);
  const checked = (ratio, margin = 0.05) => {
    const recheck = {
      parameter: 'n',
      against: 256,
      ratio,
      interval: ratio && [ratio / (1 + margin), ratio * (1 + margin)],
    };
    return curve(cost, (n) => (n === 1024 ? { rechecks: [recheck] } : {}));
  };

  it('is due to be measured again, once', () => {
    expect(uncheckedCliffs(curve(cost))).toMatchObject([
      { below: { params: { n: 256 } }, above: { params: { n: 1024 } } },
    ]);
    expect(uncheckedCliffs(checked(12))).toEqual([]);
  });

  it('is then as high as that found it', () => {
    expect(scaling(checked(10)).cliffs).toMatchObject([{ factor: expect.closeTo(2.5, 1) }]);
  });

  it('is not stated where that did not find it', () => {
    expect(describeScaling(checked(4.2))).toEqual(['a: time is O(n) in n.']);
  });

  it.each([
    ['could not tell', checked(12, 2)],
    ['gave no times', checked(null)],
  ])('is not stated where that %s, and nor is the law that needed it', (_, sweep) => {
    expect(describeScaling(sweep).join()).not.toMatch(/times|O\(n\)/);
  });
});

it('trusts a time that only falls short of a fine precision', () => {
  const warnings = imprecision(0.005, { precision: 0.001 }, 'raise maxTimeMs');
  expect(warnings).toHaveLength(1);
  expect(
    describeScaling(
      curve(
        (n) => 1000 * n,
        () => ({ warnings }),
      ),
    ),
  ).toEqual(['a: time is O(n) in n.']);
});
