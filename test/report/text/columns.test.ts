import { describe, expect, it } from 'vitest';
import { toTable } from '../../../src/report/formats/table.js';
import type { TableOptions } from '../../../src/report/text/terminal.js';
import type { Point } from '../../../src/result/result.js';
import { failedPoint, sampleLatency, samplePoint, sampleResult } from '../../result/sample.js';

const tableOf = (points: Point[], options?: TableOptions) => toTable(sampleResult(points), options);
const race = (changes?: Partial<Point>) => [samplePoint('set', 1000, changes), samplePoint('filter', 2500, changes)];

/** The headings of each panel. */
const headings = (table: string) => table.match(/^(?:case|parameters) .*/gm)?.map((line) => line.replace(/ +/g, ' '));

describe('the default columns', () => {
  it('leave out CPU time that repeats wall time, and a peak that repeats the allocation', () => {
    const memory = { allocated: 2000, peak: 1990, retained: 0 };
    const points = [1000, 2500].map((ns) =>
      samplePoint(`${ns}`, ns, { memory, cpu: { estimate: ns * 1.02, user: ns, system: 0 } }),
    );
    expect(headings(tableOf(points))).toEqual(['case time 95% ratio 95% ops/s allocated']);
    expect(headings(tableOf([...points, samplePoint('threads', 9)]))?.[0]).toMatch(/CPU allocated peak$/);
  });

  it('give rates of the work, and percentiles where they were measured', () => {
    const table = tableOf(race({ work: { bytes: 2000, items: 5 }, latency: sampleLatency }), { width: 200 });
    expect(table).toMatch(/ops\/s +bytes\/s +items\/s +p50 +p99/);
    expect(table).toMatch(/set .* 1.00 M +2.00 GB\/s +5.00 M +900 ns +4.00 µs/);
  });

  it('give way to a narrow page, and say so', () => {
    const table = tableOf(race(), { width: 70 });
    expect(headings(table)).toEqual(['case time 95% ratio 95% ops/s allocated']);
    expect(table).toContain('Left out to fit a width of 70: peak, cpu.');
  });

  it('all stay, in further panels, where leaving some out would not help', () => {
    const table = tableOf(race({ metrics: { 'a rather long name': 1, 'and another as long': 2 } }), { width: 60 });
    expect(headings(table)?.join()).toMatch(/,case .*CPU.*peak.*another/);
    expect(table).not.toContain('Left out');
  });

  it("draw a lone point's samples", () => {
    expect(tableOf([samplePoint('set', 1000)])).toMatch(/±1.0% +[▁-█]{8} /);
  });
});

describe('chosen columns', () => {
  it('come in the order given, metrics by their names', () => {
    const table = tableOf(race({ firstCallNs: 3e6, metrics: { kept: 7 } }), { columns: ['kept', 'first', 'time'] });
    expect(table).toMatch(/set +7 +3.00 ms +1.00 µs +±1.0%\n/);
  });

  it('still show failures and warnings without the time', () => {
    const points = [samplePoint('a', 1000, { warnings: [{ code: 'leak', message: '' }] }), failedPoint('b')];
    expect(tableOf(points, { columns: ['ops'] })).toMatch(/a +1.00 M +\[1\]\n└ b +error\n/);
  });

  it('never pass a percentile of batches off as one of calls', () => {
    const table = tableOf([samplePoint('batches', 1000), samplePoint('single', 1000, { calls: 10 })], {
      columns: ['p99'],
    });
    expect(table).toMatch(/batches +–\n└ single +1.02 µs/);
    expect(table).toMatch(/No reading of p99.*--latency/s);
  });

  it.each([
    [{ columns: ['time', 'p98'] }, /no column "p98": choose from time, .*p99/],
    [{ columns: [] }, /must be a list/],
    [{ width: Number.NaN }, /width must be a number/],
  ])('are refused as %j', (options, message) => {
    expect(() => tableOf(race(), options)).toThrow(message);
  });
});
