import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished, type TestContext } from 'vitest';
import { toGoogleBenchmark } from '../../../src/report/formats/google-benchmark.js';
import { failedPoint, samplePoint, sampleResult, sampleWall } from '../../result/sample.js';

const COMPARE = '/usr/share/benchmark/compare.py';

const runOf = (ns: number) =>
  toGoogleBenchmark(
    sampleResult([
      samplePoint('set', ns, { metrics: { kept: 7, name: 1 } }),
      samplePoint('page', 50, { cpu: null }),
      failedPoint('broken'),
    ]),
  );

it('writes ten repetitions and the estimate as the mean, with metrics as counters', () => {
  const { benchmarks, context } = JSON.parse(runOf(100));
  expect(benchmarks).toHaveLength(22);
  expect(benchmarks[0]).toMatchObject({ name: 'dedupe/set/n=10', real_time: 98, cpu_time: 125, iterations: 100 });
  expect(benchmarks[10]).toMatchObject({ run_type: 'aggregate', real_time: 100, kept: 7, metric_name: 1 });
  expect(context).toMatchObject({ left_out: ['dedupe/broken/n=10'], caches: [] });
});

it('labels a CPU time that was not measured', () => {
  expect(JSON.parse(runOf(100)).benchmarks[11]).toMatchObject({ cpu_time: 0, label: 'CPU time not measured' });
});

function compared(older: string, newer: string, skip: TestContext['skip']) {
  skip(!existsSync(COMPARE) && process.env.CI !== 'true', 'install libbenchmark-tools and python3-scipy to run it');
  const folder = mkdtempSync(join(tmpdir(), 'sweepbench-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'old.json'), older);
  writeFileSync(join(folder, 'new.json'), newer);
  const args = ['-B', COMPARE, '--no-color', '-d', 'diff.json', 'benchmarks', 'old.json', 'new.json'];
  execFileSync('/usr/bin/python3', args, { cwd: folder, stdio: 'pipe' });
  return JSON.parse(readFileSync(join(folder, 'diff.json'), 'utf8'));
}

it("gives compare.py's geometric mean the true change, however many samples each point has", ({ skip }) => {
  const point = (ns: number, count: number) =>
    samplePoint(ns > 1e3 ? 'slow' : 'quick', ns, {
      wall: { ...sampleWall(ns), samples: new Array(count).fill(ns * 1.1) },
    });
  const older = toGoogleBenchmark(sampleResult([point(100, 13), point(1e6, 200)]));
  const newer = toGoogleBenchmark(sampleResult([point(105, 250), point(1.05e6, 3)]));
  expect(newer).toContain('3 samples repeated: ignore the U test');
  expect(compared(older, newer, skip).at(-1).measurements[0].time).toBeCloseTo(0.05, 6);
});

it("is accepted by Google's compare.py, U test included", ({ skip }) => {
  const [set] = compared(runOf(100), runOf(150), skip);
  expect(set.measurements[0].time).toBeCloseTo(0.5);
  expect(set.utest.have_optimal_repetitions).toBe(true);
  expect(set.utest.time_pvalue).toBeLessThan(0.01);
});
