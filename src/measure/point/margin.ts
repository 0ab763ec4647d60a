import type { Calibration } from '../../host/clock.js';
import type { Batch } from '../timing/batch.js';
import type { Measurement, Timing } from './measurement.js';

/** Rounding both ends of a batch is off by at most this many steps, 95 times in 100. */
const ROUNDING_STEPS = 0.8;

/**
 * A cost that changes by this much from the first half of a run to the second is the function's doing. Where no other
 * point shows what the machine did meanwhile it must change by more, since a shared core alone can make it half as much again.
 */
const OWN_DRIFT = 0.25;
const LONE_DRIFT = 0.7;

/** Rivals that did not take turns met different moods of the machine, which is assumed to add this much spread. */
const SEPARATE_SPREAD = 0.03;

/** The relative error that the clock alone leaves. Rounding averages out; what a reading costs is known only roughly. */
export function clockMargin({ batches, elapsedNs }: Batch, clock: Calibration): number {
  const roundingNs = ROUNDING_STEPS * clock.resolutionNs * Math.sqrt(batches);
  return (roundingNs + (clock.wallOverheadNs * batches) / 2) / elapsedNs;
}

/** Whether a point's cost kept changing. */
export function isDrifting({ estimate: { drift, margin, rawMargin } }: Pick<Timing, 'estimate'>): boolean {
  return Math.max(drift, 1 / (1 + drift) - 1) > (margin < rawMargin ? OWN_DRIFT : LONE_DRIFT);
}

/** The relative half-width of what one process measured, with nothing allowed for the next; NaN for one sample. */
export function measuredMargin(timing: Pick<Timing, 'estimate' | 'total'>, { clock }: Measurement['facts']): number {
  const { margin, drift } = timing.estimate;
  return Math.max(margin, clockMargin(timing.total, clock), isDrifting(timing) ? Math.abs(drift) / 2 : 0);
}

/** Rivals' measurements, each given with the group that it took turns in. Where those differ, more spread is assumed. */
export function allowingForSeparation(
  rivals: [measurement: Measurement, group: unknown, ...unknown[]][],
): Measurement[] {
  const groups = new Set(rivals.filter(([{ timing }]) => timing).map(([, group]) => group));
  return rivals.map(([measurement]) => {
    const { timing, task } = measurement;
    if (groups.size < 2 || !timing || task.settings.runs) return measurement;
    return { ...measurement, timing: { ...timing, spread: Math.max(timing.spread, SEPARATE_SPREAD) } };
  });
}
