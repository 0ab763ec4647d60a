import type { Point } from '../../result/result.js';
import { formatTime } from '../../result/units.js';
import {
  type Distribution,
  distributionOf,
  joinDistributions,
  withCallStatistics,
  withLatency,
} from '../../stats/call-times.js';
import type { Measurement } from './measurement.js';
import type { Wording } from './wording.js';

/** A single call's time is within 1% from this many steps of the clock on, and its own from this many readings on. */
const LEAST_STEPS = 100;
const LEAST_READINGS = 5;

/** The quickest call that a clock can time alone. A step no longer than two readings is only the time that those take. */
function quickestSingleNs({ facts, findings }: Measurement): number {
  const { resolutionNs, wallOverheadNs } = findings?.warmClock ?? facts.clock;
  const stepNs = resolutionNs > 2 * wallOverheadNs ? resolutionNs : 0;
  return Math.max(LEAST_STEPS * stepNs, LEAST_READINGS * wallOverheadNs);
}

function distributionsOf({ timing, findings }: Measurement): Distribution[] {
  if (!timing) return [];
  if (timing.callTimes) return [timing.callTimes.describe()];
  // A slow function gets few calls in the pass, but its samples are single calls too.
  const { samples } = timing;
  const sampled = samples.totalCalls === samples.calls.length ? [distributionOf(samples.elapsedNs)] : [];
  return findings?.singles ? [...sampled, findings.singles] : sampled;
}

/** Why a point's `latency` is null. */
export function latencyReason(measurement: Measurement, { maxTime }: Wording): string {
  if (measurement.timing && distributionsOf(measurement).length === 0)
    return `no time was left for them; raise ${maxTime}`;
  const quickest = formatTime(Math.max(quickestSingleNs(measurement), 1));
  return `the clock cannot time a single call that is quicker than ${quickest}; give each call more work`;
}

/** A point with what the single calls of its processes showed: percentiles, and in fixed mode true statistics. */
export function withSingleCalls(point: Point, measurements: Measurement[]): Point {
  const { runs, latency } = measurements[0].task.settings;
  const { latency: _latency, histogram: _histogram, ...bare } = point;
  const samplesFallShort = !!runs && point.wall?.samples.length !== point.calls;
  if (!latency && !samplesFallShort) return bare;
  const parts = point.wall ? measurements.flatMap(distributionsOf) : [];
  const all = parts.length > 0 ? joinDistributions(parts) : undefined;
  // Where most calls read as no time at all, only their sums say anything.
  const described = samplesFallShort && all?.summary.median ? withCallStatistics(bare, all) : bare;
  if (!latency) return described;
  const isResolved = !!all?.summary.median && all.summary.median >= Math.min(...measurements.map(quickestSingleNs));
  return all && isResolved ? withLatency(described, all) : { ...described, latency: null };
}
