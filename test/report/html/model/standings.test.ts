import { describe, expect, it } from 'vitest';
import { describeStandings } from '../../../../src/report/html/model/standings.js';
import type { Point } from '../../../../src/result/result.js';
import { failedPoint, sampleEnvironment, samplePoint, sampleResult } from '../../../result/sample.js';

const standings = (...points: Point[]) => describeStandings(sampleResult(points));

describe('the standings of a report', () => {
  it('name a winner whose interval is clear of the others', () => {
    expect(standings(samplePoint('set', 100), samplePoint('filter', 250))).toEqual([
      'set is fastest at n=10, with 100 ns a call; the next, filter, takes 2.50× as long.',
    ]);
  });

  it('name no winner where intervals overlap', () => {
    expect(standings(samplePoint('set', 100), samplePoint('filter', 101), samplePoint('sort', 900))).toEqual([
      'No case is clearly fastest at n=10: set, filter are too close to call.',
    ]);
  });

  it('name no winner where a rival was too quick for the clock', () => {
    expect(
      standings(samplePoint('set', 100), samplePoint('sort', 900), samplePoint('noop', 1, { wall: null })),
    ).toEqual(['No case is clearly fastest at n=10: a rival has no time.']);
  });

  it('never rank a failed point, even one that has a time', () => {
    const wrong = failedPoint('wrong', { wall: samplePoint('wrong', 1).wall });
    expect(standings(samplePoint('set', 100), wrong)).toEqual(['set takes 100 ns ±1.0% a call at n=10.']);
  });

  it('tally the wins over a sweep', () => {
    const points = [10, 100, 200, 400].flatMap((n) => [
      samplePoint('set', 100, { params: { n } }),
      samplePoint('filter', n, { params: { n } }),
    ]);
    expect(standings(...points)).toEqual([
      'set is fastest at 2 of 4 combinations, filter at 1; 1 is too close to call. ' +
        'The widest lead over a runner-up is 10.0×: filter over set at n=10.',
    ]);
  });

  it('rank the shards of one runtime together, and runtimes apart', () => {
    const environments = [sampleEnvironment(), sampleEnvironment({ seed: 2 }), sampleEnvironment({ runtime: 'bun' })];
    const points = ['set', 'filter', 'sort'].map((name, i) => samplePoint(name, 100 * (i + 1), { environment: i }));
    expect(describeStandings(sampleResult(points, { environments }))).toEqual([
      'node: set is fastest at n=10, with 100 ns a call; the next, filter, takes 2.00× as long.',
      'bun: sort takes 300 ns ±1.0% a call at n=10.',
    ]);
  });
});
