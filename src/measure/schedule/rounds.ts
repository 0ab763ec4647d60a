import type { Finding } from '../execute/executor.js';
import type { Measurement } from '../point/measurement.js';
import type { AdaptivePoint } from './adaptive-point.js';
import type { ScheduledPoint } from './scheduled-point.js';

/** A point that has made its first calls. */
export type Begun = [point: ScheduledPoint, beginning: Finding<'begin'>];

/** A way to time the points of a block: adaptive or fixed. */
export interface Rounds {
  /** The most time that a point may still take; 0 once it is finished. */
  remainingNs(point: ScheduledPoint): number;
  /** The time that one of its calls takes, with its hooks. */
  callNs(point: ScheduledPoint): number;
  /** In adaptive mode, those of some points that are still being timed. */
  unfinished?(points: ScheduledPoint[]): AdaptivePoint[];
  /** Gives each process a turn at the unfinished points of some combinations. */
  step(combinations: ScheduledPoint[][]): Promise<void>;
  /** What a finished point's calls showed. */
  conclude(point: ScheduledPoint): Pick<Measurement, 'timing' | 'calls'>;
}
