import { describe, expect, it } from 'vitest';
import { nextAdditions } from '../../src/analysis/refinement.js';
import { compare, scaling } from '../../src/index.js';
import { point, result } from './results.js';

/** Refines exact costs to the end, on a machine that runs `drift` times slower by then. */
function refined(sizes, costs, { margin = 0.001, drift = 1 } = {}) {
  const at = (n, extra = {}) =>
    Object.entries(costs).map(([name, cost]) =>
      point(name, { n }, cost(n) * (extra.refined ? drift : 1), { margin, ...extra }),
    );
  const points = sizes.flatMap((n) => at(n));
  for (let due = nextAdditions(result(points)); due.length > 0; due = nextAdditions(result(points))) {
    points.push(...due.flatMap(({ size }) => at(size, { refined: { parameter: 'n', after: 0, drift } })));
  }
  const added = new Set(points.filter((one) => one.refined).map((one) => one.params.n));
  return { ...scaling(result(points)), added: [...added], whole: result(points) };
}

const DECADES = [10, 100, 1000, 10_000, 100_000];
const rivals = { linear: (n) => 437 * n, quadratic: (n) => n * n };

describe('nextAdditions', () => {
  it('pins a crossover within 10%, at whole sizes', () => {
    const { crossovers, added } = refined(DECADES, rivals);
    const [low, high] = crossovers[0].between;
    expect([low < 437, high > 437, high <= 1.1 * low]).toEqual([true, true, true]);
    expect(added.every(Number.isInteger)).toBe(true);
    expect(added.length).toBeLessThanOrEqual(6);
  });

  it.each([1, 2, 0.5])('pins a cliff, although times have since changed by a factor of %d', (drift) => {
    const { cliffs } = refined(DECADES, { a: (n) => n * (n > 3000 ? 3 : 1) }, { drift });
    expect(cliffs).toHaveLength(1);
    const [low, high] = cliffs[0].between;
    expect([low <= 3000, high > 3000, high <= 1.1 * low]).toEqual([true, true, true]);
  });

  it('stops where the intervals cannot tell', () => {
    const { crossovers, added } = refined(DECADES, rivals, { margin: 0.3 });
    const [low, high] = crossovers[0].between;
    expect([low > 100, low < 437, high > 437, high / low > 1.5]).toEqual([true, true, true, true]);
    expect(added.length).toBeLessThanOrEqual(6);
  });

  it('stops at neighbouring whole numbers, and goes between fractions', () => {
    expect(refined([0, 8], { a: () => 4.5, b: (n) => n + 1 }).crossovers[0].between).toEqual([3, 4]);
    const [low, high] = refined([0.5, 8], { a: () => 4.5, b: (n) => n + 1 }).crossovers[0].between;
    expect([low < 3.5, high > 3.5, high <= 1.1 * low]).toEqual([true, true, true]);
  });

  it('adds nothing to smooth curves that never cross', () => {
    expect(refined(DECADES, { a: (n) => n, b: (n) => n * n }).added).toEqual([]);
  });

  it('leaves added sizes that only one result has out of a comparison', () => {
    const { whole } = refined(DECADES, rivals);
    const plain = result(whole.points.filter((one) => !one.refined));
    expect(compare(whole, plain).rows).toHaveLength(10);
    expect(compare(whole, whole).rows).toHaveLength(whole.points.length);
  });
});
