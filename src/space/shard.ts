import type { Grid } from './grid.js';

/** One of `count` shares of a sweep. `index` starts at 1. */
export interface Shard {
  index: number;
  count: number;
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

/**
 * The combinations of a grid that belong to a shard, in ascending order, found without looking at the others.
 *
 * Combinations are dealt like cards, one to each shard a round. Plain dealing would give a shard the same values of
 * an axis again and again whenever the axis' period shares a factor with the count of shards, so the deal moves on
 * by one shard each time such a pattern would repeat. `offset` moves its start, so that several small grids do not all
 * start on the first shard.
 */
export function* shardCombinations(grid: Grid, { index, count }: Shard, offset = 0): Generator<number> {
  const repeats = new Set<number>();
  let period = 1;
  let shared = 1;
  for (const [, axis] of [...grid.axes].reverse()) {
    period *= axis.length;
    const divisor = greatestCommonDivisor(period, count);
    if (divisor > 1) shared = divisor;
    if (shared > 1) repeats.add(period / divisor);
  }
  for (let round = 0; round * count < grid.length; round++) {
    let shift = offset;
    for (const rounds of repeats) shift += Math.floor(round / rounds);
    const combination = round * count + ((index - 1 + count - (shift % count)) % count);
    if (combination < grid.length) yield combination;
  }
}
