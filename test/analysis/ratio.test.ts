import { expect, it } from 'vitest';
import { orderOf, ratioOf } from '../../src/analysis/ratio.js';
import { wallOf } from '../../src/stats/estimate.js';

const wall = (costNs, margin) => wallOf([costNs], { costNs, margin });

it('has an interval of its own, narrower than two intervals end to end', () => {
  const { estimate, interval } = ratioOf(wall(200, 0.03), wall(100, 0.04));
  expect([estimate, interval[1] / estimate, estimate / interval[0]]).toEqual([
    2,
    expect.closeTo(1.05, 2),
    expect.closeTo(1.05, 2),
  ]);
  expect([106, 104, 94].map((ns) => orderOf(wall(ns, 0.03), wall(100, 0.04)))).toEqual([1, 0, -1]);
});

it('tells rivals thousands of times apart even from single samples', () => {
  expect(ratioOf(wall(3e5, Number.NaN), wall(100, 0.01)).interval).toBeNull();
  expect([3e5, 300, 0.01].map((ns) => orderOf(wall(ns, Number.NaN), wall(100, 0.01)))).toEqual([1, 0, -1]);
});

it('tells single samples apart where no bad luck could have parted them', () => {
  const order = (ns, baseNs) => orderOf(wall(ns, Number.NaN), wall(baseNs, Number.NaN));
  expect([order(6e9, 2e9), order(3e9, 2e9), order(6e6, 2e6), order(2e9, 6e9)]).toEqual([1, 0, 0, -1]);
});
