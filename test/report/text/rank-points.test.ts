import { expect, it } from 'vitest';
import { toTable } from '../../../src/index.js';
import { formatRank } from '../../../src/report/text/rank.js';
import { ranksInOrder } from '../../../src/report/text/rank-points.js';
import { withBaseline, withoutRanks } from '../../../src/result/baseline.js';
import type { Result } from '../../../src/result/result.js';
import { point, result } from '../../analysis/results.js';
import { failedPoint, samplePoint, sampleResult } from '../../result/sample.js';

const printed = (result: Result) => ranksInOrder(result).map((rank) => rank && formatRank(rank));
const points = Object.entries({ quick: 40, old: 100, twin: 101, slow: 300 }).map(([name, ns]) => samplePoint(name, ns));

it('sets every case against the baseline, with the interval of the ratio', () => {
  const result = withBaseline(sampleResult(points), 'old');
  expect(printed(result)).toEqual(['0.40×', 'baseline', '≈1.01×', '3.00×']);
  const [quick, old] = ranksInOrder(result);
  expect(quick).toMatchObject({ against: 'old', standing: 'faster' });
  // Two independent errors of 1% make one of 1.41%.
  expect(quick?.interval).toEqual([expect.closeTo(0.4 / 1.0141, 3), expect.closeTo(0.4 * 1.0141, 3)]);
  expect(old?.interval).toBeNull();
});

it('lets a later baseline replace an earlier one, but only in benchmarks that have the case', () => {
  const other = [points[0], points[1]].map((point) => ({ ...point, benchmark: 'other' }));
  const result = withBaseline(withBaseline(sampleResult([...points, ...other]), 'old'), 'slow');
  expect(printed(result)).toEqual(['0.13×', '0.33×', '0.34×', 'baseline', '0.40×', 'baseline']);
});

it('gives no ratio where the baseline failed or was left out', () => {
  const at = (n: number) => [points[0], points[3]].map((point) => ({ ...point, params: { n } }));
  const result = sampleResult([points[1], ...at(1), failedPoint('old', { params: { n: 1 } }), ...at(2)]);
  expect(printed(withBaseline(result, 'old'))).toEqual(['baseline', null, null, null, null, null]);
});

it('ranks nothing among unrelated tasks', () => {
  expect(printed(withoutRanks(sampleResult(points)))).toEqual([null, null, null, null]);
});

it('does not rank a point whose work was never done', () => {
  const lazy = samplePoint('lazy', 1, { warnings: [{ code: 'unconsumed', message: '' }] });
  expect(printed(sampleResult([lazy, points[0], points[1]]))).toEqual([null, 'fastest', '2.50×']);
});

it('says where samples are too few, and not that it is too close', () => {
  const singles = (...times) => result(times.map((ns, i) => point(`case ${i}`, {}, ns, { margin: Number.NaN })));
  expect(printed(singles(100, 150))).toEqual(['?1.00×', '?1.50×']);
  expect(toTable(singles(100, 150))).toMatch(/too few samples/);
  expect(toTable(singles(100, 150))).not.toMatch(/too close/);
  expect(printed(singles(2e9, 6e9))).toEqual(['fastest', '3.00×']);
});
