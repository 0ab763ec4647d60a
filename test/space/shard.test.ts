import fc from 'fast-check';
import { expect, it } from 'vitest';
import { arange } from '../../src/index.js';
import { createGrid } from '../../src/space/grid.js';
import { shardCombinations } from '../../src/space/shard.js';

const gridOf = (lengths) => createGrid(lengths.map((length, i) => [`v${i}`, arange(length)]));
const sharesOf = (grid, count, offset) =>
  Array.from({ length: count }, (_, i) => [...shardCombinations(grid, { index: i + 1, count }, offset)]);

it('deals every combination once, in order and in even numbers', () => {
  const lengths = fc.array(fc.integer({ min: 1, max: 9 }), { maxLength: 4 });
  const property = fc.property(lengths, fc.integer({ min: 1, max: 40 }), fc.nat(99), (axes, count, offset) => {
    const grid = gridOf(axes);
    const shares = sharesOf(grid, count, offset);
    expect(shares.flat().sort((a, b) => a - b)).toEqual(arange(grid.length).toArray());
    for (const share of shares) {
      expect(share).toEqual(share.toSorted((a, b) => a - b));
      expect(Math.abs(share.length - grid.length / count)).toBeLessThan(1);
    }
  });
  fc.assert(property, { seed: 12, numRuns: 300 });
});

it.each([
  [[4, 4], 4],
  [[8, 8], 4],
  [[16, 8], 8],
  [[10, 10, 10], 10],
  [[6, 10, 4], 4],
  [[12, 12, 12], 16],
  [[20, 5, 3], 7],
])('balances %j over %i shards, with a cost that doubles along any one axis', (lengths, count) => {
  const grid = gridOf(lengths);
  for (const axis of lengths.keys()) {
    const costs = sharesOf(grid, count).map((share) => share.reduce((sum, i) => sum + 2 ** grid.at(i)[`v${axis}`], 0));
    expect(Math.max(...costs) / (costs.reduce((a, b) => a + b) / count), `axis ${axis}`).toBeLessThan(1.3);
  }
});

it('finds a share of 10^15 combinations without walking them', () => {
  const grid = gridOf([1e5, 1e5, 1e5]);
  const share = [...shardCombinations(grid, { index: 3, count: 1e12 })];
  expect(share).toHaveLength(1000);
  expect(grid.at(share[999]).v0).toBeGreaterThanOrEqual(99_900);
});
