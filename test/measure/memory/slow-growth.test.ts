import { describe, expect, it } from 'vitest';
import { slowGrowth } from '../../../src/measure/memory/slow-growth.js';

describe('growth by a slow probe', () => {
  it.each([
    ['is none within the noise, after two readings', [5, 5.03], 0],
    ['is a leak once two readings agree', [5, 6, 7.1], 1000],
    ['is none once a cache has filled', [5, 8, 8], 0],
    ['is found after a fall', [5, 4, 6, 8], 2000],
    ['is unknown where no two readings agree', [5, 6, 9, 9.5], null],
  ])('%s', async (_, megabytes, expected) => {
    const left = [...megabytes];
    const read = async () => left.shift() * 1e6;
    expect([await slowGrowth(read, async () => 1000), left]).toEqual([expected, []]);
  });
});
