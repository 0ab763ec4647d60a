import { expect, it, vi } from 'vitest';
import { arange, benchmark } from '../../../src/index.js';

it.each([
  [{ cases: { a: () => 1 } }, /either fn or cases, but has both/],
  [{ fn: undefined }, /either fn or cases, but has neither/],
  [{ fn: undefined, cases: {} }, /cases is empty/],
  [{ fn: undefined, cases: { a: 1 } }, /cases\.a must be a function/],
  [{ params: { n: [] } }, /params\.n is empty/],
  [{ params: { n: arange(0) } }, /params\.n is empty/],
  [{ params: { n: 5 } }, /params\.n must be a Range or an array/],
  [{ params: { n: [1, { size: 2 }] } }, /params\.n\[1\].*label.*setup/],
  [{ params: { n: [Number.NaN] } }, /params\.n\[0\]/],
  [{ params: { n: [1, 1] } }, /params\.n has 1 twice/],
  [{ runs: 0 }, /runs must be a whole number of 1 or more, but is 0/],
  [{ runs: 1.5 }, /runs must be/],
  [{ runs: '3' }, /runs must be.*"3"/],
  [{ warmup: -1 }, /warmup must be/],
  [{ precision: 5 }, /precision must be a fraction/],
  [{ maxTimeMs: 0 }, /maxTimeMs must be/],
  [{ timeoutMs: Number.NaN }, /timeoutMs must be/],
  [{ maxTime: 10 }, /"maxTime".*did you mean "maxTimeMs"/],
  [{ setUp: () => {} }, /did you mean "setup"/],
  [{ params: { a: arange(1001), b: arange(1000) } }, /1001000 points/],
  [{ params: { a: arange(1e9), b: arange(1e9) } }, /too many points/],
])('rejects %o before anything runs', async (wrong, message) => {
  const fn = vi.fn();
  await expect(benchmark({ fn, ...wrong })).rejects.toThrow(message);
  expect(fn).not.toHaveBeenCalled();
});

it('rejects what is no definition at all', async () => {
  await expect(benchmark(() => 1)).rejects.toThrow('a definition must be an object, but is a function');
});
