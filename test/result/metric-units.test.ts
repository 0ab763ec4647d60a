import { describe, expect, it } from 'vitest';
import { toCSV } from '../../src/report/formats/csv.js';
import { toGitHubAction } from '../../src/report/formats/github-action.js';
import { toGoogleBenchmark } from '../../src/report/formats/google-benchmark.js';
import { toMarkdown } from '../../src/report/formats/markdown.js';
import { toTable } from '../../src/report/formats/table.js';
import { measuresOf } from '../../src/report/html/model/measures.js';
import { merge } from '../../src/result/merge.js';
import { alignUnits } from '../../src/result/metric-units.js';
import type { Point } from '../../src/result/result.js';
import { samplePoint, sampleResult } from './sample.js';

function pointOf(name: string, x: number, unit?: string, more = {}): Point {
  return {
    ...samplePoint(name, 1),
    metrics: { x },
    ...(unit !== undefined && { units: unit ? { x: unit } : {} }),
    ...more,
  };
}

const shown = (points: Point[]) =>
  points.map(({ metrics, units, warnings }) =>
    [metrics.x, units?.x, ...warnings.map(({ code }) => code)].join(' ').trim(),
  );

describe('alignUnits', () => {
  it('converts to the smallest unit, and leaves its input unchanged', () => {
    const points = [pointOf('a', 1.015, 's'), pointOf('b', 980, 'ms')];
    expect(shown(alignUnits(points))).toEqual(['1015 ms', '980 ms']);
    expect(shown(points)).toEqual(['1.015 s', '980 ms']);
    expect(shown(alignUnits([pointOf('a', 11, 'k'), pointOf('b', 304, '')]))).toEqual(['11000', '304']);
  });

  it('warns once of units that do not convert, within a benchmark only', () => {
    const points = [pointOf('a', 5, 'ms'), pointOf('b', 3, 'MB')];
    expect(shown(alignUnits(alignUnits(points)))).toEqual(['5 ms mixed-units', '3 MB mixed-units']);
    const apart = [pointOf('a', 5, 'ms'), pointOf('b', 1, 's'), pointOf('c', 3, 'MB', { benchmark: 'other' })];
    expect(shown(alignUnits(apart))).toEqual(['5 ms', '1000 ms', '3 MB']);
  });

  it('does not take a point that was saved without units for a plain number', () => {
    expect(shown(alignUnits([pointOf('a', 11), pointOf('b', 12, 'k')]))).toEqual(['11  mixed-units', '12 k']);
  });

  it('is part of merging, in any order', () => {
    const [a, b, c] = [pointOf('a', 2, 'GiB'), pointOf('b', 3, 'MiB'), pointOf('c', 4, 'KiB')].map((point) =>
      sampleResult([point]),
    );
    const expected = ['2097152 KiB', '3072 KiB', '4 KiB'];
    expect(shown(merge(merge(a, b), c).points)).toEqual(expected);
    expect(shown(merge(a, merge(b, c)).points)).toEqual(expected);
  });
});

describe('reports', () => {
  const result = sampleResult([pointOf('a', 980, 'ms')]);

  it.each([toTable, toMarkdown, toGitHubAction])('show the unit beside the number (%#)', (format) => {
    expect(format(result)).toContain('980 ms');
  });

  it("name it in Google Benchmark's label", () => {
    expect(JSON.parse(toGoogleBenchmark(result)).benchmarks[0]).toMatchObject({
      x: 980,
      label: expect.stringContaining('x in ms'),
    });
  });

  it('give units that do not convert an axis each in HTML', () => {
    const points = [pointOf('a', 5, 'ms'), pointOf('b', 3, 'MB')];
    const axes = measuresOf(points).filter(({ label }) => label.startsWith('x'));
    expect(axes.map(({ label, of }) => [label, ...points.map(of)])).toEqual([
      ['x (ms)', 5, null],
      ['x (MB)', null, 3],
    ]);
  });

  it('add a last column to CSV, and change no other', () => {
    const [header, row] = toCSV(sampleResult([pointOf('a', 980, '')])).split('\r\n');
    expect(toCSV(result)).toBe(`${header},x_unit\r\n${row},ms\r\n`);
  });
});
