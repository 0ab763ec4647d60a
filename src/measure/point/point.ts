import type { Point, Wall } from '../../result/result.js';
import { cpuOf } from './cpu.js';
import { emptyPoint } from './empty-point.js';
import { measuredMargin } from './margin.js';
import type { Measurement, Timing } from './measurement.js';
import { DEVIATIONS, observationsOf, wallFor } from './rerun.js';
import { withSingleCalls } from './single-calls.js';
import { imprecision, warningsOf } from './warnings.js';
import { timeoutError, type Wording } from './wording.js';

/** The row of a point that was measured in one process. Its interval allows for what the next might find. */
export function pointOf(measurement: Measurement, wording: Wording): Point {
  const { task, facts, failure, timing, findings, firstCallNs, calls } = measurement;
  const { settings } = task;
  const point = { ...emptyPoint(task), outputs: findings?.outputs ?? [] };
  if (failure) {
    const error = 'error' in failure ? failure.error : timeoutError(failure.phase, settings.timeoutMs, wording);
    return { ...point, status: failure.status, error };
  }
  const warnings = warningsOf(measurement, wording);
  let wall: Wall | null = null;
  if (timing) {
    const [measured, allowed] = [measuredMargin(timing, facts), DEVIATIONS * timing.spread];
    const margin = Math.sqrt(measured ** 2 + allowed ** 2);
    const remedy =
      allowed > measured ? wording.moreProcesses : `raise ${settings.runs ? wording.runs : wording.maxTime}`;
    warnings.push(...imprecision(margin, settings, remedy));
    const { costNs, rawMargin } = timing.estimate;
    wall = wallFor([timing], samplesOf(timing), { costNs, margin, rawMargin: Math.hypot(rawMargin, allowed) });
  }
  const { leaks, ...memory } = findings?.memory ?? { allocated: null, peak: null, retained: null, leaks: false };
  const { work, normalized, outputVaries } = findings ?? {};
  const measured: Point = {
    ...point,
    calls,
    // A call that was too quick for the clock reads as 0.
    ...(firstCallNs ? { firstCallNs } : {}),
    wall,
    ...(timing && observationsOf([timing])),
    ...(work && { work }),
    ...(normalized !== undefined && { normalized }),
    ...(outputVaries && { outputVaries }),
    cpu: cpuOf(measurement),
    memory: findings?.memory ? memory : null,
    metrics: findings?.metrics ?? {},
    warnings,
  };
  return withSingleCalls(measured, [measurement]);
}

/** Samples get the estimate's correction for the machine, or it could lie outside them all. */
function samplesOf({ samples, estimate }: Timing): number[] {
  const factor = estimate.costNs / (samples.totalNs / samples.totalCalls);
  return samples.costsNs().map((ns) => ns * factor);
}
