import type { Point, Wall } from '../result/result.js';
import { costsOf, type Timings } from '../wasm/statistics.js';
import { summarizeOwn } from './summarize.js';

/** The mean cost of a call, and how sure it is. */
export interface Estimate {
  costNs: number;
  /** The relative half-width of the 95% interval; NaN for a single sample. */
  margin: number;
  /** The relative change from the first half of the run to the second; 0 where chance explains it. */
  drift: number;
  /** The margin with the machine's changes of pace left in. */
  rawMargin: number;
}

/** Estimates points that were measured side by side: entry `i` of every row is from the same epoch. */
export function estimateCosts(rows: readonly Timings[]): Estimate[] {
  const numbers = costsOf(rows);
  return rows.map((_, row) => {
    const [costNs, margin, drift, rawMargin] = numbers.subarray(4 * row);
    return { costNs, margin, drift, rawMargin };
  });
}

/** A point's wall time. The interval is symmetric on a logarithmic scale, so it never reaches zero. */
export function wallOf(samples: number[], { costNs, margin }: Pick<Estimate, 'costNs' | 'margin'>): Wall {
  const interval: Wall['interval'] = margin >= 0 ? [costNs / (1 + margin), costNs * (1 + margin)] : null;
  return { estimate: costNs, interval, ...summarizeOwn(samples), samples };
}

/** Whether a neighbour on the core may be in a point's time. Its margin for a ratio then holds only against its rivals. */
export function isInDoubt(point?: Pick<Point, 'sharedCore'>): boolean {
  return !!point?.sharedCore && point.sharedCore.handling !== 'avoided';
}

/** The relative half-width that a wall time brings to a ratio with a rival's; NaN where it has none. */
export function ratioMarginOf(wall: Wall): number {
  return wall.ratioMargin ?? marginOf(wall);
}

/** The relative half-width of a wall time's interval; NaN where it has none. */
export function marginOf({ estimate, interval }: Wall): number {
  return interval ? Math.max(interval[1] / estimate - 1, 1 - interval[0] / estimate) : Number.NaN;
}
