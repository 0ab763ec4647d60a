/** Figures that follow from those which a point stores. */
import type { Latency, Point, Work } from './result.js';

/** The percentiles of `Latency`, each with the share of calls that take no longer. */
export const PERCENTILES = { p50: 0.5, p90: 0.9, p95: 0.95, p99: 0.99, p999: 0.999, max: 1 } as const;

/** The name of a percentile. */
export type Percentile = Exclude<keyof Latency, 'count'>;

/** Whether the statistics of a point's wall time are those of single calls, and not of the means of batches. */
export function describesCalls({ wall, calls }: Point): boolean {
  return wall?.count === calls;
}

/** A percentile of single calls, or null. One of batches is never given in its place. */
export function callPercentile(point: Point, name: Percentile): number | null {
  const { latency, wall } = point;
  if (latency !== undefined) return latency?.[name] ?? null;
  if (!wall || !describesCalls(point)) return null;
  const known: Partial<Latency> = { p50: wall.median, p99: wall.p99, max: wall.max };
  return known[name] ?? null;
}

/** Calls a second or, with a `unit`, the bytes or items of the point's work a second. */
export function rateOf({ wall, work }: Point, unit?: keyof Work): number | null {
  const amount = unit ? work?.[unit] : 1;
  return wall && wall.estimate > 0 && amount !== undefined ? (amount * 1e9) / wall.estimate : null;
}
