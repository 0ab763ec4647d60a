import { expect, it } from 'vitest';
import { PointRuns, type Run } from '../../../src/node/exec/point-runs.js';

const PLANNED = { index: 0, benchmark: 'exec', case: 'c', params: {} };
const FAILED: Run = { status: 'error', phase: 'call', message: 'exit status 3' };

function runOf(wallMs: number, cpuMs = 0, metrics = {}): Run {
  const usage = { userNs: cpuMs * 1e6, systemNs: 0, peakBytes: wallMs * 1000 };
  return { wallNs: wallMs * 1e6, launchSpreadNs: 2e5, usage, output: `${wallMs}`, metrics, partlyRead: false };
}

function tallyOf(stopping: { runs?: number; precision?: number }, next: (run: number) => Run): PointRuns {
  const tally = new PointRuns(PLANNED, { maxTimeMs: 3000, ...stopping });
  while (!tally.isDone) tally.add(next(tally.runs));
  return tally;
}

it('gives the mean of times and metrics, the highest peak and every output', () => {
  const runs = [runOf(100, 90, { size: 1 }), runOf(200, 190, { size: 2 })];
  expect(tallyOf({ runs: 2 }, (run) => runs[run]).toPoint()).toMatchObject({
    calls: 2,
    wall: { estimate: 150e6, samples: [100e6, 200e6] },
    cpu: { estimate: 145e6, system: 0 },
    memory: { peak: 200_000 },
    metrics: { size: 1.5 },
    outputs: ['100', '200'],
  });
});

it('keeps the doubt about the launch cost in the interval of runs that agree exactly', () => {
  const { wall } = tallyOf({ runs: 10 }, () => runOf(10)).toPoint();
  expect(wall?.interval?.[1]).toBeCloseTo(10.08e6, -4);
});

it('gives null for a CPU time below what time can resolve', () => {
  expect(tallyOf({ runs: 1 }, () => runOf(100, 10)).toPoint().cpu).toBeNull();
});

it('gives null and a warning for a command that is lost in the cost of its launch', () => {
  const point = tallyOf({ runs: 2 }, (run) => runOf(run ? 0.1 : -0.1)).toPoint();
  expect(point).toMatchObject({ status: 'ok', wall: null, warnings: [{ code: 'coarse-clock' }] });
});

it('finishes the repetitions after a failed run, and gives the point no time', () => {
  const point = tallyOf({ runs: 3 }, (run) => (run === 1 ? FAILED : runOf(100))).toPoint();
  expect(point).toMatchObject({
    status: 'error',
    wall: null,
    error: { message: 'exit status 3 (1 of 3 runs failed)' },
  });
});

it('does not repeat a run that timed out', () => {
  expect(tallyOf({ runs: 3 }, () => ({ ...FAILED, status: 'timeout' })).runs).toBe(1);
});

it('stops at ten runs that are precise', () => {
  expect(tallyOf({ precision: 0.02 }, (run) => runOf(100 + (run % 2) / 10)).runs).toBe(10);
});

it('warns when the time runs out before the precision is reached', () => {
  const tally = tallyOf({ precision: 0.001 }, (run) => runOf(50 + ((run * 37) % 101)));
  expect(tally.runs).toBeGreaterThan(25);
  expect(tally.toPoint().warnings).toMatchObject([{ code: 'imprecise' }]);
});

it('describes every run, however many there are', () => {
  const { wall } = tallyOf({ runs: 2000 }, (run) => runOf(run % 50 ? 10 : 1000)).toPoint();
  expect(wall).toMatchObject({ count: 2000, median: 10e6, p99: 1000e6 });
});
