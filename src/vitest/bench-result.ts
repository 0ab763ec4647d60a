import type { Environment, Histogram, Point, Wall } from '../result/result.js';
import { marginOf } from '../stats/estimate.js';
import { momentsOf, studentQuantile } from '../wasm/analysis.js';
import { quantilesOf } from '../wasm/histogram.js';
import type { BenchResult, Statistics } from './types.js';

const NS_PER_MS = 1e6;
const NS_PER_SECOND = 1e9;

const ascending = (pairs: Histogram): Histogram => pairs.sort((a, b) => a[0] - b[0]);

/** The mean and its margin are the point's estimate. The rest describes `values`, pairs of a value and its count. */
function statisticsOf(mean: number, margin: number, values: Histogram, retainSamples: boolean): Statistics {
  const { count, variance, meanDeviation } = momentsOf(values);
  const [min, p50, p75, p99, p995, p999, max] = quantilesOf(values, [0, 0.5, 0.75, 0.99, 0.995, 0.999, 1]);
  const [mad] = quantilesOf(ascending(values.map(([value, times]) => [Math.abs(value - p50), times])), [0.5]);
  const critical = studentQuantile(0.95, count - 1);
  const moe = mean * margin;
  return {
    ...{ mean, moe, rme: 100 * margin, critical, df: count - 1, sem: moe / critical },
    ...{ sd: Math.sqrt(variance), variance, aad: meanDeviation, mad, min, max, p50, p75, p99, p995, p999 },
    samplesCount: count,
    samples: retainSamples ? values.flatMap(([value, times]) => Array<number>(times).fill(value)) : undefined,
  };
}

/** A point in tinybench's shape. The spread is that of single calls where the clock can time them, else of batches. */
export function benchResultOf(
  point: Point & { wall: Wall },
  environment: Environment,
  retainSamples: boolean,
): BenchResult {
  const { wall, latency, histogram } = point;
  const singles = latency && histogram;
  // With calls in flight, `wall` is the time for each finished call, and one call takes so many times as long.
  const clients = point.mode === 'concurrent' ? (point.params.concurrency as number) : 1;
  const [callNs, leastNs, mostNs] = [wall.estimate, wall.min, wall.max].map((ns) => ns * clients);
  const timesNs: Histogram = singles ? [...singles] : wall.samples.map((ns) => [ns * clients, 1]);
  // Single calls are timed in a later pass, so the batches that gave the mean may lie outside all of them.
  if (singles && leastNs < singles[0][0]) timesNs.push([leastNs, 1]);
  if (singles && mostNs > singles[singles.length - 1][0]) timesNs.push([mostNs, 1]);
  const described = (convert: (ns: number) => number): Statistics => {
    // A time of 0 is the clock's, and has no rate.
    const values = timesNs.flatMap(([ns, times]): Histogram => (ns > 0 ? [[convert(ns), times]] : []));
    return statisticsOf(convert(callNs), marginOf(wall), ascending(values), retainSamples);
  };
  return {
    name: point.case,
    state: 'completed',
    latency: described((ns) => ns / NS_PER_MS),
    throughput: described((ns) => (clients * NS_PER_SECOND) / ns),
    period: wall.estimate / NS_PER_MS,
    totalTime: (wall.estimate * point.calls) / NS_PER_MS,
    runtime: environment.runtime,
    runtimeVersion: environment.version ?? 'unknown',
    timestampProviderName: 'custom',
  };
}
