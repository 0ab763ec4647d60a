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
    expect(describeScaling(sweep(0.01))[0]).toBe('filter is faster below n = 40 or so, set above.');
  });

  it('states no crossover that the intervals do not support', () => {
    expect(scaling(sweep(5)).crossovers).toEqual([]);
    expect(scaling(sweep(Number.NaN)).crossovers).toEqual([]);
  });

  it('says when a fit is not confident', () => {
    expect(describeScaling(result([1, 2].map((n) => point('a', { n }, n))))[0]).toMatch(/not confident: too few sizes/);
  });
});
