import { describe, expect, it } from 'vitest';
import { TEXT_FORMATS } from '../../../src/report/formats/text-formats.js';
import { namePoints } from '../../../src/report/text/point-names.js';
import type { Point } from '../../../src/result/result.js';
import { failedPoint, sampleEnvironment, samplePoint, sampleResult, sampleWall } from '../../result/sample.js';

const exported = (format: keyof typeof TEXT_FORMATS, points: Point[]) =>
  JSON.parse(TEXT_FORMATS[format](sampleResult(points), {}));

describe.each(Object.entries(TEXT_FORMATS))('%s', (_name, render) => {
  const oneSample = { ...sampleWall(5, 0), interval: null, sd: null, count: 1, samples: [5] };
  it.each([
    ['no points', []],
    ['only failures', [failedPoint('a'), failedPoint('b', { status: 'timeout', error: undefined })]],
    ['one sample', [samplePoint('a', 5, { wall: oneSample, cpu: null, memory: null })]],
    ['equal samples and a time of zero', [0, 5].map((ns) => samplePoint(`${ns}`, ns, { wall: sampleWall(ns, 0) }))],
    ['empty names', [samplePoint('', 1, { benchmark: '', params: {}, wall: null })]],
  ])('copes with %s', (_case, points) => {
    const text = render(sampleResult(points), {});
    expect(text).toMatch(/\n$/);
    expect(text).not.toMatch(/NaN|Infinity|undefined/);
  });
});

it.each(['table', 'markdown'] as const)('states growth laws and crossovers beneath the %s', (format) => {
  const points = [1, 3, 10, 30, 100, 300, 1000, 3000].flatMap((n) => [
    samplePoint('set', 40 * n, { params: { n } }),
    samplePoint('filter', n * n, { params: { n } }),
  ]);
  const [, findings] = TEXT_FORMATS[format](sampleResult(points), {}).split('Findings');
  expect(findings).toMatch(/filter is faster up to n = 30, and set from n = 100.*filter: time is O\(n\^2\)/s);
});

it("writes hyperfine's fields in seconds, with parameters as text", () => {
  const { results } = exported('hyperfine', [
    samplePoint('a', 2e9),
    samplePoint('b', 1, { cpu: null }),
    failedPoint('c'),
  ]);
  expect(results).toHaveLength(2);
  expect(results[0]).toMatchObject({ mean: 2, median: 2, user: 2, system: 0.5, min: 1.96, parameters: { n: '10' } });
  expect(results[0].exit_codes).toHaveLength(results[0].times.length);
  expect(results[1]).toMatchObject({ user: null, system: null });
});

it("gives hyperfine's readers each command as it ran, and its memory", () => {
  const points = [
    samplePoint('sleep [1,2]', 1, { command: 'sleep 2' }),
    samplePoint('gzip -{n} {x}', 1, { memory: null }),
  ];
  const result = sampleResult(points, { environments: [sampleEnvironment({ runtime: 'shell' })] });
  const [recorded, older] = JSON.parse(TEXT_FORMATS.hyperfine(result)).results;
  expect(recorded).toMatchObject({ command: 'sleep 2', memory_usage_byte: new Array(10).fill(1000) });
  expect(older.command).toBe('gzip -10 {x}');
  expect(older).not.toHaveProperty('memory_usage_byte');
});

it('writes entries for github-action-benchmark in nanoseconds', () => {
  expect(exported('github-action', [samplePoint('a', 1200), failedPoint('b')])).toEqual([
    { name: 'dedupe/a/n=10', value: 1200, unit: 'ns', range: '± 12', extra: expect.stringContaining('CPU: 1.50 µs') },
  ]);
});

it("writes benchmarking.h's fields in microseconds, numbering parameters that are not numbers", () => {
  expect(exported('benchmarking-h', [samplePoint('a', 2000)])).toEqual([
    { params: [10], run_outputs: [7], cpu_time_us: 2, cpu_core_time_us: 2.5, max_mem_usage: 1000 },
  ]);
  const points = ['x', 'y'].map((kind) => samplePoint('a', 1, { params: { n: 5, kind }, cpu: null }));
  expect(exported('benchmarking-h', points)).toMatchObject([
    { params: [5, 0], cpu_core_time_us: null },
    { params: [5, 1], name: 'dedupe/a/kind=y/n=5' },
  ]);
});

it('gives every point a name of its own', () => {
  const environments = [sampleEnvironment(), sampleEnvironment({ runtime: 'bun' })];
  const points = [0, 1, 0, 0].map((environment) => samplePoint('a', 1, { environment, params: {} }));
  expect(namePoints(sampleResult(points, { environments })).map(({ name }) => name)).toEqual([
    'dedupe/a/node',
    'dedupe/a/bun',
    'dedupe/a/node#2',
    'dedupe/a/node#3',
  ]);
});
