import { describe, expect, it } from 'vitest';
import { MetricMeans, MOST_METRICS, readMetrics, withRecoveredUnits } from '../../../src/node/collect/metrics.js';
import { samplePoint, sampleResult } from '../../result/sample.js';

type Run = Parameters<MetricMeans['add']>[0];

function meansOf(...runs: (string | Run)[]) {
  const means = new MetricMeans();
  for (const run of runs) means.add(typeof run === 'string' ? { ...readMetrics(run), output: run } : run);
  return means.summary();
}

it('takes numbers and durations, and no text', () => {
  const text =
    'a: 1m30s\nb: "5"\nat: 12:30\nelapsed: 1:30\nday: 5 Apr 2031\n{"bs": "4k", "n": 2}\n\x1b[1mc\x1b[0m = 3ms\r\n';
  expect(readMetrics(text)).toEqual({
    metrics: { a: 90, elapsed: 90, n: 2, c: 3 },
    units: { a: 's', elapsed: 's', c: 'ms' },
    partlyRead: false,
  });
});

it('stops at the limit on metrics, and says so', () => {
  const { metrics, partlyRead } = readMetrics(Array.from({ length: 300 }, (_, i) => `k${i}=1`).join('\n'));
  expect([Object.keys(metrics).length, partlyRead]).toEqual([MOST_METRICS, true]);
});

it('points out an unread line only if it has a unit', () => {
  expect(readMetrics('size 0.5\ntook 5 ms').passedOver).toBe('took 5 ms');
  expect(readMetrics('size 0.5').passedOver).toBeUndefined();
});

describe('the mean over runs', () => {
  it('is taken in one unit, whichever came first', () => {
    const expected = { metrics: { sort: 1000 }, units: { sort: 'ms' }, warnings: [] };
    expect(meansOf('sort: 980ms', 'sort: 1.020s')).toEqual(expected);
    expect(meansOf('sort: 1.020s', 'sort: 990ms', 'sort: 990ms')).toEqual(expected);
    expect(meansOf('IOPS=11.0k', 'IOPS=304')).toEqual({ metrics: { IOPS: 5652 }, units: {}, warnings: [] });
  });

  it.each(['x=3MB', 'x=3'])('is not taken of x=5ms and %s', (other) => {
    const { metrics, warnings } = meansOf('x=5ms n=1', `${other} n=3`);
    expect(metrics).toEqual({ n: 2 });
    expect(warnings).toMatchObject([{ code: 'mixed-units', message: expect.stringContaining('"x"') }]);
  });

  it('recovers the unit of a journalled run from its output', () => {
    expect(meansOf({ metrics: { sort: 1.02 }, output: 'sort: 1.020s' }, 'sort: 980ms').metrics).toEqual({ sort: 1000 });
  });

  it('leaves out a journalled run whose unit is lost, unless no run has one', () => {
    const lost = { metrics: { x: 11 }, output: { $type: 'string', digest: '0' } };
    expect(meansOf(lost, 'x=12k')).toMatchObject({ metrics: { x: 12 }, units: { x: 'k' } });
    expect(meansOf(lost, 'x=13').metrics).toEqual({ x: 12 });
    expect(meansOf(lost)).toEqual({ metrics: { x: 11 }, warnings: [] });
  });
});

it('corrects a journalled point that kept the output of every run', () => {
  const point = {
    ...samplePoint('a', 1),
    calls: 2,
    metrics: { sort: 490.51 },
    outputs: ['sort: 980ms', 'sort: 1.020s'],
  };
  const [environment] = sampleResult([]).environments;
  const shell = [{ ...environment, runtime: 'shell' }];
  expect(withRecoveredUnits(point, shell)).toMatchObject({ metrics: { sort: 1000 }, units: { sort: 'ms' } });
  expect(withRecoveredUnits({ ...point, calls: 3 }, shell).units).toBeUndefined();
  expect(withRecoveredUnits(point, [{ ...environment, runtime: 'node' }])).toBe(point);
});

it.each([
  ['{"t": {"value": N, "unit": "U"}, "n": {"value": 2}}', { 't.value': 1000, 'n.value': 2 }],
  ['{"real_time": N, "time_unit": "U", "iterations": 2}', { real_time: 1000, iterations: 2 }],
  ['score=N scoreUnit=U', { score: 1000 }],
])('takes the unit that %s gives under a key of its own', (text, metrics) => {
  const run = (number: string, unit: string) => text.replace('N', number).replace(/U\b/, unit);
  const summary = meansOf(run('980', 'ms'), run('1.02', 's'));
  expect(summary.metrics).toEqual(metrics);
  expect(summary.units).toEqual({ [Object.keys(metrics)[0]]: 'ms' });
});
