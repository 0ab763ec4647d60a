import { describe, expect, it } from 'vitest';
import { describeScaling } from '../../src/analysis/findings.js';
import { fitComplexity, logspace, range, scaling } from '../../src/index.js';
import { seededRandom } from '../random.js';
import { point, result } from './results.js';

const laws = {
  'O(1)': () => 1,
  'O(log n)': Math.log2,
  'O(n)': (n) => n,
  'O(n log n)': (n) => n * Math.log2(n),
  'O(n^2)': (n) => n * n,
  'O(n^3)': (n) => n ** 3,
};

describe('fitComplexity', () => {
  const settings = Object.keys(laws).flatMap((model) => [
    [model, 1, 0],
    [model, 2, 0],
    [model, 1, 1],
  ]);
  it.each(settings)('names %s 95 times in 100 under 5%% noise (from 10^%i, overhead %i)', (model, decade, overhead) => {
    const { normal } = seededRandom(10);
    const sizes = logspace(decade, decade + 3, 8).toArray();
    const cost = (n) => 30 * (laws[model](n) + overhead * laws[model](sizes[0])) * (1 + 0.05 * normal());
    const fits = Array.from({ length: 1000 }, () => fitComplexity(sizes, sizes.map(cost)));
    expect(fits.filter((fit) => fit.model === model).length).toBeGreaterThanOrEqual(950);
    expect(fits.filter((fit) => fit.confident && fit.model !== model).length).toBeLessThanOrEqual(15);
    expect(fits.filter((fit) => fit.confident).length).toBeGreaterThanOrEqual(800);
  });

  it('finds the terms and the exponent, in any order of sizes', () => {
    const sizes = [1000, 10, 100, 10_000];
    const fit = fitComplexity(
      sizes,
      sizes.map((n) => 500 + 3 * n),
    );
    expect(fit).toMatchObject({
      model: 'O(n)',
      confident: true,
      constant: expect.closeTo(500),
      coefficient: expect.closeTo(3),
    });
    expect(
      fitComplexity(
        sizes,
        sizes.map((n) => n * n),
      ).exponent,
    ).toBeCloseTo(2);
    const small = range(10, 20, 2).toArray();
    expect(
      fitComplexity(
        small,
        small.map((n) => 2 ** n),
      ),
    ).toMatchObject({ model: 'O(2^n)', confident: true });
  });

  it.each([
    [[5], [5], /too few/],
    [[1, 10, 100], [1, 10, 100], /too few/],
    [[10, 12, 14, 16], [10, 12, 14, 16], /span/],
    [[1, 10, 100, 1000, 1e4], [5, 900, 3, 4000, 10], /poor fit/],
    [[1, 10, 100, 1000], [1000, 100, 10, 1], /poor fit/],
  ])('is not confident of %j', (sizes, costs, reason) => {
    const fit = fitComplexity(sizes, costs);
    expect(fit).toMatchObject({ confident: false, reason: expect.stringMatching(reason) });
    expect([fit.exponent, fit.constant, fit.coefficient, fit.error].every(Number.isFinite)).toBe(true);
  });

  it('names wrong input', () => {
    expect(() => fitComplexity([1, 2], [1])).toThrow(/2 sizes and 1 costs/);
    expect(() => fitComplexity([1, 0], [1, 1])).toThrow('sizes[1] is 0');
  });
});

describe('scaling', () => {
  const sweep = (margin) =>
    result(
      [4, 16, 64, 256, 1024].flatMap((n) => [
        point('set', { n }, 40 * n, { margin, memory: { allocated: 8 * n, peak: null, retained: null } }),
        point('filter', { n }, n * n, { margin }),
      ]),
    );

  it('fits time and allocation, and finds the crossover', () => {
    const { fits, crossovers } = scaling(sweep(0.01));
    expect(fits.map((fit) => [fit.case, fit.quantity, fit.model].join())).toEqual([
      'set,time,O(n)',
      'set,allocated,O(n)',
      'filter,time,O(n^2)',
    ]);
    expect(crossovers).toMatchObject([{ below: 'filter', above: 'set', at: expect.closeTo(40), between: [16, 64] }]);
    expect(describeScaling(sweep(0.01))[0]).toBe('filter is faster up to n = 16, and set from n = 64.');
  });

  it('states no crossover that the intervals do not support', () => {
    expect(scaling(sweep(5)).crossovers).toEqual([]);
    expect(scaling(sweep(Number.NaN)).crossovers).toEqual([]);
  });

  const curve = (sizes, cost) => result(sizes.map((n) => point('a', { n }, cost(n))));

  it('gives no law for too few sizes', () => {
    expect(scaling(curve([1, 2], (n) => n)).fits).toMatchObject([{ confident: false }]);
    expect(describeScaling(curve([1, 2], (n) => n))).toEqual([]);
  });

  it.each([
    [(n) => n ** 1.5, 'a: time grows as n^1.5 over the largest sizes.'],
    [(n) => 50 * Math.sqrt(n), 'a: time grows as n^0.5 over the largest sizes.'],
    [(n) => 1e9 / n, 'a: time falls as n^-1.0 over the largest sizes.'],
  ])('gives the exponent, and no cliff, where no law fits: %s', (cost, sentence) => {
    for (const sizes of [logspace(1, 4, 4), logspace(4, 9, 6, 2), logspace(1, 5, 13)]) {
      expect(describeScaling(curve(sizes.toArray(), cost))).toEqual([sentence]);
    }
  });

  it('knows a quadratic cost with a linear part', () => {
    const { fits, cliffs } = scaling(curve([4, 16, 64, 256, 1024, 4096], (n) => 30 + 12 * n + 0.15 * n * n));
    expect(fits).toMatchObject([{ model: 'O(n^2)', confident: true, lowerCoefficient: expect.closeTo(12, -1) }]);
    expect(cliffs).toEqual([]);
  });

  it("knows a sort's count of comparisons, which is well under n log n at small sizes", () => {
    const logFactorial = (n) => Array.from({ length: n }, (_, i) => Math.log2(i + 1)).reduce((a, b) => a + b);
    const [fit] = scaling(curve([10, 30, 100, 300, 1000, 3000, 10_000], logFactorial)).fits;
    expect([fit.model, fit.confident, fit.error < 0.02]).toEqual(['O(n log n)', true, true]);
  });

  describe('cliffs', () => {
    const sizes = [10, 30, 100, 300, 1000, 3000, 10_000, 30_000];

    it('says where each item becomes dearer, as closely as was measured', () => {
      const cost = (n) => 20 * n * (n > 3000 ? 4 : 1);
      expect(scaling(curve(sizes, cost)).cliffs).toEqual([
        {
          benchmark: 'b',
          case: 'a',
          runtime: 'node',
          parameter: 'n',
          params: {},
          between: [3000, 10_000],
          factor: expect.closeTo(4, 1),
        },
      ]);
      const law = 'a: time is O(n) in n, but each item costs 4 times more';
      expect(describeScaling(curve(sizes, cost))).toEqual([`${law} at n = 10,000 than at 3,000.`]);
      expect(describeScaling(curve([...sizes, 3200], cost))).toEqual([`${law} past n = 3,000.`]);
    });

    it('finds two cliffs, and one where the cost falls', () => {
      const twice = scaling(curve(sizes, (n) => n * (n > 100 ? 3 : 1) * (n > 3000 ? 5 : 1)));
      expect(twice.cliffs.map(({ between }) => between[0])).toEqual([100, 3000]);
      const falling = scaling(curve(sizes, (n) => n * (n > 300 ? 1 : 4)));
      expect(falling.cliffs).toMatchObject([{ between: [300, 1000], factor: expect.closeTo(0.25, 1) }]);
    });

    it('spans the sizes that are on the slope of a gradual cliff', () => {
      const level = (n) => (n < 1000 ? 1 : n === 1000 ? 2 : 4);
      const found = scaling(curve([3, ...sizes, 100_000], (n) => n * level(n)));
      expect(found.cliffs).toMatchObject([{ between: [300, 3000] }]);
    });

    it('takes no cliff from a time that is itself in doubt', () => {
      const last = (margin) => [...sizes.map((n) => point('a', { n }, n)), point('a', { n: 1e5 }, 2e5, { margin })];
      expect(scaling(result(last(0.05))).cliffs).toHaveLength(1);
      expect(scaling(result(last(1.5))).cliffs).toEqual([]);
    });

    const grids = { 'doubling sizes': logspace(4, 13, 10, 2), 'four decades': logspace(1, 5, 10) };
    const settings = Object.keys(laws).flatMap((model) => Object.keys(grids).map((grid) => [model, grid]));

    it.each(settings)('finds a threefold step in %s over %s 95 times in 100, and invents at most 5', (model, grid) => {
      const { normal } = seededRandom(17);
      const ten = grids[grid].toArray();
      const cliffsOf = (past) =>
        scaling(curve(ten, (n) => 30 * laws[model](n) * (n > past ? 3 : 1) * (1 + 0.05 * normal()))).cliffs;
      const trials = Array.from({ length: 180 }, (_, i) => i % 9);
      const found = trials.filter((gap) => {
        const [cliff, another] = cliffsOf(ten[gap]);
        return !another && cliff?.between[0] === ten[gap] && cliff.between[1] === ten[gap + 1];
      });
      expect(found.length / trials.length).toBeGreaterThanOrEqual(0.95);
      const invented = trials.filter(() => cliffsOf(Number.POSITIVE_INFINITY).length > 0);
      expect(invented.length / trials.length).toBeLessThanOrEqual(0.05);
    });
  });
});
