/** Results with known figures, for tests of whatever reads one. */
import type { Environment, Latency, Point, Result, Wall } from '../../src/result/result.js';

/** Ten samples spread evenly about an estimate, with an interval of ± `margin`. */
export function sampleWall(estimate: number, margin = 0.01): Wall {
  const at = (offset: number) => estimate + estimate * margin * offset;
  const samples = [-2, 2, -1.5, 1.5, -1, 1, -0.5, 0.5, 0, 0].map(at);
  const quantiles = { median: estimate, p25: at(-0.875), p75: at(0.875), p99: at(1.955) };
  const summary = { count: 10, mean: estimate, sd: estimate * margin * 1.29, min: at(-2), max: at(2) };
  return { estimate, interval: [at(-1), at(1)], samples, ...summary, ...quantiles };
}

/** Calls of about a microsecond, with a long tail. */
export const sampleLatency: Latency = {
  count: 5000,
  p50: 900,
  p90: 1100,
  p95: 1500,
  p99: 4000,
  p999: 9000,
  max: 50_000,
};

/** A point that succeeded. */
export function samplePoint(name: string, ns: number, changes: Partial<Point> = {}): Point {
  return {
    benchmark: 'dedupe',
    case: name,
    params: { n: 10 },
    environment: 0,
    status: 'ok',
    calls: 1000,
    wall: sampleWall(ns),
    cpu: { estimate: ns * 1.25, user: ns, system: ns / 4 },
    memory: { allocated: 2000, peak: 1000, retained: 0 },
    outputs: [7],
    metrics: {},
    warnings: [],
    ...changes,
  };
}

/** A point whose call threw. */
export function failedPoint(name: string, changes: Partial<Point> = {}): Point {
  const nothing = { calls: 0, wall: null, cpu: null, memory: null, outputs: [] };
  return samplePoint(name, 1, { status: 'error', error: { phase: 'call', message: 'boom' }, ...nothing, ...changes });
}

/** Node on a small machine. */
export function sampleEnvironment(changes: Partial<Environment> = {}): Environment {
  const machine = { os: 'linux x64', cpu: 'Example CPU', cores: 4 };
  return { runtime: 'node', version: '22.1.0', ...machine, clockResolutionNs: 50, seed: 1, missing: {}, ...changes };
}

/** A complete result. */
export function sampleResult(points: Point[], changes: Partial<Result> = {}): Result {
  const header = { format: 'sweepbench', version: 1, createdAt: '2025-01-02T03:04:05.000Z', complete: true } as const;
  return { ...header, environments: [sampleEnvironment()], points, ...changes };
}
