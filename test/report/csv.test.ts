import { expect, it } from 'vitest';
import { csvLine, toCSV } from '../../src/report/formats/csv.js';
import type { Point } from '../../src/result/result.js';
import { failedPoint, samplePoint, sampleResult } from '../result/sample.js';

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

it('renames a parameter or metric that would repeat a header', () => {
  const [row] = recordsOf([samplePoint('a', 1, { params: { case: 'upper', n: 1 }, metrics: { n: 2 } })]);
  expect(row).toMatchObject({ case: 'a', param_case: 'upper', n: '1', metric_n: '2' });
});
