import { expect, it } from 'vitest';
import { csvLine, toCSV } from '../../../src/report/formats/csv.js';
import type { Point } from '../../../src/result/result.js';
import { failedPoint, sampleLatency, samplePoint, sampleResult } from '../../result/sample.js';

function recordsOf(points: Point[]): Record<string, string>[] {
  const lines = toCSV(sampleResult(points)).split('\r\n');
  expect(lines.pop()).toBe('');
  const [header, ...rows] = lines.map((line) => line.split(','));
  return rows.map((row) => Object.fromEntries(row.map((cell, i) => [header[i], cell])));
}

it('quotes as RFC 4180 asks, for any separator', () => {
  expect(csvLine(['a,b', 'say "hi"', 'two\nlines', null, true, 1.5])).toBe('"a,b","say ""hi""","two\nlines",,true,1.5');
  expect(csvLine(['a,b', 'c\td'], '\t')).toBe('a,b\t"c\td"');
  expect(csvLine([''])).toBe('""');
});

it('keeps formulas as text and negative numbers as numbers', () => {
  expect(csvLine(['=1+1', '+A1', '-1+2', '@SUM(A1)', ' =1', '--fast'])).toBe("'=1+1,'+A1,'-1+2,'@SUM(A1),' =1,'--fast");
  expect(csvLine([-3, '-1.5e3', '+.5', -1e-9])).toBe('-3,-1.5e3,+.5,-1e-9');
});

it("has the union of all rows' columns, empty where a figure is missing", () => {
  const [first, second] = recordsOf([
    samplePoint('a', 1234.5, { metrics: { kept: -2 } }),
    failedPoint('b', { params: { constructor: null } }),
  ]);
  expect(first).toMatchObject({ n: '10', constructor: '', wall_ns: '1234.5', allocated_bytes: '2000', kept: '-2' });
  expect(second).toMatchObject({ n: '', constructor: 'null', wall_ns: '', kept: '', status: 'error', error: 'boom' });
});

it('has ratios with their intervals, rates, the first call and percentiles', () => {
  const changes = { work: { bytes: 4 }, firstCallNs: 7e6, latency: sampleLatency };
  const [fast, slow] = recordsOf([samplePoint('a', 100), samplePoint('b', 250, changes)]);
  expect(fast).toMatchObject({ ratio: '1', ratio_low: '', bytes_per_s: '', latency_p99_ns: '' });
  expect(slow).toMatchObject({ ratio: '2.5', ratio_against: 'a', ops_per_s: '4000000', bytes_per_s: '16000000' });
  expect(slow).toMatchObject({ first_call_ns: '7000000', latency_p99_ns: '4000' });
  expect([slow.ratio_low, slow.ratio_high].map((cell) => Number(cell).toFixed(2))).toEqual(['2.47', '2.54']);
});

it('gives a p99 only of single calls', () => {
  const rows = recordsOf([samplePoint('batches', 1000), samplePoint('single', 1000, { calls: 10 })]);
  expect(rows.map((row) => row.wall_p99_ns)).toEqual(['', '1019.55']);
});

it('lets a metric keep the name ratio', () => {
  const [row] = recordsOf([samplePoint('a', 1, { metrics: { ratio: 0.3 } }), samplePoint('b', 2)]);
  expect(row).toMatchObject({ ratio: '0.3', wall_ratio: '1' });
});

it('renames a parameter or metric that would repeat a header', () => {
  const [row] = recordsOf([samplePoint('a', 1, { params: { case: 'upper', n: 1 }, metrics: { n: 2 } })]);
  expect(row).toMatchObject({ case: 'a', param_case: 'upper', n: '1', metric_n: '2' });
});
