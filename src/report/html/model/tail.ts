import { callPercentile, describesCalls, PERCENTILES, type Percentile } from '../../../result/derived.js';
import type { Histogram, Point } from '../../../result/result.js';

/** A time, and how rare a call is that takes as long: 100 at the 99th percentile. */
export type TailStep = { oneIn: number; ns: number };

function binsOf(point: Point): Histogram | undefined {
  const { histogram, wall, calls } = point;
  if (histogram || !describesCalls(point) || wall?.samples.length !== calls) return histogram;
  return wall.samples.toSorted((a, b) => a - b).map((ns) => [ns, 1]);
}

/** The times of a point's single calls from the quickest to the slowest. Empty where only batches were timed. */
export function tailOf(point: Point): TailStep[] {
  const { latency } = point;
  if (point.status !== 'ok' || latency === null) return [];
  const bins = binsOf(point);
  if (!bins) {
    return Object.entries(latency ? PERCENTILES : {}).map(([key, share]) => ({
      oneIn: Math.max(1, Math.min(1 / (1 - share), latency?.count ?? 1)),
      ns: callPercentile(point, key as Percentile) ?? 0,
    }));
  }
  const total = bins.reduce((sum, [, calls]) => sum + calls, 0);
  let left = total;
  return bins.flatMap(([ns, calls]) => {
    const first = { oneIn: total / left, ns };
    left -= calls;
    return calls > 1 ? [first, { oneIn: total / (left + 1), ns }] : calls > 0 ? [first] : [];
  });
}
