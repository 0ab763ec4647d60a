// The repeats of a comparison: a point's two sides are the rivals, and each repeat is one pair of processes.
import { type GateRules, isDecided, thresholdOf } from '../../analysis/next-pairs.js';
import type { PlannedTask } from '../../measure/define/plan.js';
import { exactRepeats, REPEATED_MAX_TIME_MS, type RepeatPolicy } from '../../measure/schedule/repeats.js';
import type { PairedPoint } from './paired-point.js';

/** In this long a pair's own error falls well below the spread between pairs. All points of a process share the second figure. */
const SAMPLING_NS = 150e6;
const PROCESS_SAMPLING_NS = 1e9;

/** Both sides are about equally warm at any moment, so they need less of this than a time that is to stand by itself. */
const RUN_IN_NS = 250e6;

/** One pair needs to be only this precise, as a share of the threshold, since the errors of pairs average out. */
const THRESHOLD_SHARE = 0.5;
const FINEST_PRECISION = 0.005;

/** Pairs until a point is decided. `pointsInProcess` says how many points a task's process measures just now. */
export function untilDecided(
  pairedOf: (task: PlannedTask) => PairedPoint,
  pointsInProcess: (task: PlannedTask) => number,
  rules: GateRules,
): RepeatPolicy {
  const once = exactRepeats(1);
  return {
    ...once,
    allowanceOf(history, rivals, part) {
      const { task } = history;
      const { runs, maxTimeMs = REPEATED_MAX_TIME_MS, precision } = task.settings;
      const whole = once.allowanceOf(history, rivals, part);
      if (runs) return whole;
      const point = pairedOf(task);
      // A function with rare slow calls needs longer samples, which is what a larger cap asks for.
      const stretch = Math.max(maxTimeMs / REPEATED_MAX_TIME_MS, point.stretch);
      return {
        ...whole,
        totalNs: maxTimeMs * 1e6,
        samplingNs: Math.min(SAMPLING_NS, PROCESS_SAMPLING_NS / pointsInProcess(task)) * stretch,
        runInNs: RUN_IN_NS,
        isSide: true,
        // Alone in its process it pays for its own garbage in any visit, and sides must have the same kind to meet the same machine.
        visitKind: pointsInProcess(task) === 1 ? 'long' : undefined,
        precision: precision ?? Math.max(thresholdOf(point, rules) * THRESHOLD_SHARE, FINEST_PRECISION),
      };
    },
    remainingNs(rivals) {
      if (rivals.length < 2) return 0;
      const point = pairedOf(rivals[0].task);
      point.update(rivals.map(({ measurements }) => measurements));
      return isDecided(point, rules) ? 0 : 1;
    },
  };
}
