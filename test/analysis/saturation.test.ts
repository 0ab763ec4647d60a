import { expect, it } from 'vitest';
import { compare } from '../../src/analysis/compare.js';
import { describeScaling } from '../../src/analysis/findings.js';
import { resultNotes } from '../../src/report/text/notes.js';
import { point, result } from './results.js';

const findingsOf = (rates, margin = 0.02) =>
  describeScaling(
    result(
      Object.entries(rates).map(([level, rate]) =>
        point('a', { concurrency: Number(level) }, 1e9 / rate, { margin, mode: 'concurrent' }),
      ),
    ),
  );

it('names the first level that no later one improves on', () => {
  expect(findingsOf({ 1: 100, 2: 200, 4: 390, 8: 400, 16: 405 })).toEqual([
    'a: throughput levels off at 390 calls a second from concurrency = 4. A call takes 10.3 ms at 4, and 39.5 ms at 16.',
  ]);
});

it('says where more calls do harm', () => {
  expect(findingsOf({ 1: 100, 4: 400, 16: 250 })[0]).toContain('from concurrency = 4, and falls to 250 at 16.');
});

it('takes neither close levels nor wide intervals for a limit', () => {
  expect(findingsOf({ 60: 6000, 64: 6400 })).toEqual([]);
  expect(findingsOf({ 4: 400, 8: 420 }, 0.5)).toEqual([]);
});

it('tells of a first call that the time leaves out, in a result and in a comparison', () => {
  const withFirst = (firstCallNs, costNs = 1e4) => result([point('a', { n: 1 }, costNs, { firstCallNs })]);
  const sentence = /^The first call of b\/a \(n=1\) took 300 ms.*--first-call/;
  expect(resultNotes(withFirst(300e6))).toEqual([expect.stringMatching(sentence)]);
  expect(compare(withFirst(1e6), withFirst(300e6)).warnings).toContainEqual(expect.stringMatching(sentence));
  expect([withFirst(40e6), withFirst(300e6, 1e6)].flatMap(resultNotes)).toEqual([]);
});
