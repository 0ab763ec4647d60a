import { describe, expect, it } from 'vitest';
import { collected } from '../collected.js';

/** The column of files that each assign one value to `x`. */
async function column(...values: string[]) {
  const { lines, warnings } = await collected(Object.fromEntries(values.map((value, i) => [i, `x: ${value}\n`])));
  return { cells: lines.slice(1), warnings };
}

describe('a column whose units differ', () => {
  it.each([
    [['980ms', '1.020s'], ['980', '1020'], 'ms (1 s = 1000 ms)'],
    [['1.015 s', '5 µs', '7 us'], ['1015000', '5', '7'], 'us'],
    [['1m30s', '45s', '1 min 5 s', '2 minutes', '1:30'], ['90', '45', '65', '120', '90'], 's'],
    [['1 day, 2:03:04', '2 days, 0:00:01.5', '2:03:04'], ['93784', '172801.5', '7384'], 's'],
    [['01:02 h', '01:02 min', '45.2 s'], ['3720', '62', '45.2'], 's'],
    [['2 minutes and 3 seconds', '50 s'], ['123', '50'], 's'],
    [['900 nanosec', '1 microsec', '2 millisecs'], ['900', '1000', '2000000'], 'nanosec'],
    [['1m30s', '1h2m3s'], ['90', '3723'], 's'],
    [['11.0k', '304', '2M'], ['11000', '304', '2000000'], 'plain numbers'],
    [['201.92MB', '346.75KB'], ['201920', '346.75'], 'KB'],
    [['1GiB', '2 kB', '100 bytes'], ['1073741824', '2000', '100'], 'bytes'],
    [['1.5GB/s', '3 MB per second', '2000 [Kbytes/sec]'], ['1500000', '3000', '2000'], 'Kbytes/sec'],
    [['1 Gbps', '1 MB/s', '5 Mbit/s'], ['1000', '8', '5'], 'Mbit/s'],
    [['1.2k req/s', '304 req/s', '1.1 M req/s'], ['1200', '304', '1100000'], 'req/s'],
    [['1.2 ms/op', '300 ns/op'], ['1200000', '300'], 'ns/op'],
    [['12.5 ± 0.3 ms', '1.2 +/- 0.1 s', '3 ms ± 1 ms'], ['12.5', '1200', '3'], 'ms'],
    [['0', '3ms', '1s', 'timeout'], ['0', '3', '1000', 'timeout'], 'ms'],
  ])('converts %j', async (values, expected, unit) => {
    const { cells, warnings } = await column(...values);
    expect(cells).toEqual(expected);
    expect(warnings).toContain(`"x" came in different units, and is now in ${unit}`);
  });

  it.each([
    ['5 ms', '3 MB'],
    ['2.5 it/s', '1.2 s/it'],
    ['7 B', '125 M'],
    ['5 apples', '3 pears'],
    ['1,5 s', '3 ms'],
  ])('keeps %s and %s apart, with a warning', async (...values) => {
    const { cells, warnings } = await column(...values);
    expect(cells).toEqual(values);
    expect(warnings).toContain('cannot be converted to one unit');
  });

  it('leaves a number without a unit as it is, with a warning', async () => {
    const { cells, warnings } = await column('5 ms', '3', '1 s');
    expect(cells).toEqual(['5', '3', '1000']);
    expect(warnings).toContain('1: "x" has no unit here, but is in ms elsewhere');
  });

  it('takes the unit from a heading, but not for a count', async () => {
    const files = { a: 'lat (usec): min=52, samples=3', b: 'lat (msec): min=2, samples=4' };
    expect((await collected(files)).lines).toEqual(['min|samples', '52|3', '2000|4']);
    const sections = { a: 'Times (ms):\n  sort: 980', b: 'Times (s):\n  sort: 1.02' };
    expect((await collected(sections)).lines).toEqual(['sort', '980', '1020']);
  });

  it('is converted before it is sorted', async () => {
    expect((await collected({ a: 't=1.020s', b: 't=980ms' }, { sort: true })).lines).toEqual(['t', '980', '1020']);
  });

  it('is converted in tables and JSON too, but for names such as 4k', async () => {
    const table = await collected({ a: 'bs,t,n\n4k,980ms,1\n1M,1.02s,2\n' }, { extractors: ['csv'] });
    expect(table.lines).toEqual(['bs|t|n', '4k|980|1', '1M|1020|2']);
    expect((await collected({ a: '{"t": "5ms"}\n{"t": "1s"}' }, { extractors: ['json'] })).lines).toEqual([
      't',
      '5',
      '1000',
    ]);
  });

  it("leaves a sweep's parameters as they were given", async () => {
    const run = (i: number, wait: string) =>
      `${JSON.stringify({ file: `out_${i}.txt`, case: 'p', params: { wait }, run: 0, status: 'ok' })}\n`;
    const files = { 'sweepbench.runs.jsonl': run(0, '5ms') + run(1, '1s'), 'out_0.txt': 'n=1', 'out_1.txt': 'n=2' };
    expect(await collected(files)).toEqual({ lines: ['wait|n', '5ms|1', '1s|2'], warnings: '' });
  });
});

it.each([
  [
    ['1.50e3MB/s', '007.0 MB/s'],
    ['1.50e3', '007.0'],
  ],
  [
    ['11.0k', '12.5k'],
    ['11.0', '12.5'],
  ],
  [
    ['5.0 ms', '7.0 msec'],
    ['5.0', '7.0'],
  ],
  [
    ['1m30s', '2m5s'],
    ['1m30s', '2m5s'],
  ],
  [
    ['1 file', '3 files'],
    ['1', '3'],
  ],
  [
    ['3 found', '1'],
    ['3', '1'],
  ],
  [
    ['12:30', '1:02:03'],
    ['12:30', '1:02:03'],
  ],
  [
    ['"5s"', '"3ms"'],
    ['5s', '3ms'],
  ],
])('leaves %j as written, in silence', async (values, cells) => {
  expect(await column(...values)).toEqual({ cells, warnings: '' });
});

it('leaves clock readings that have one unit as they were written', async () => {
  expect(await column('01:02 min', '03:04 min')).toEqual({ cells: ['01:02', '03:04'], warnings: '' });
});

it('warns of unknown units that a remark follows', async () => {
  const { cells, warnings } = await column('3 Sekunden (Mittel)', '900 Millisekunden (Mittel)');
  expect(cells).toEqual(['3 Sekunden', '900 Millisekunden']);
  expect(warnings).toContain('cannot be converted');
});
