// One fresh pair of processes for some points of a comparison: each side has its own, and they take turns.
import { exactRepeats, REPEATED_MAX_TIME_MS, type RepeatPolicy } from '../../measure/schedule/repeats.js';
import { groupBy } from '../../result/group.js';
import type { Environment, Point } from '../../result/result.js';
import type { SweepRun } from '../sweep/sweep.js';
import { BenchmarkRun } from './benchmark-run.js';
import type { BenchPoint } from './catalogue.js';
import { type Counterparts, sidesOf } from './counterparts.js';
import { measureInParts } from './parts.js';
import type { Workplace } from './worker-group.js';

/** In this long a pair's own error falls well below the spread between pairs. All points of a process share the second figure. */
const SAMPLING_NS = 300e6;
const PROCESS_SAMPLING_NS = 1e9;

/** One pair needs to be only this precise, as a share of the threshold, since the errors of pairs average out. */
const THRESHOLD_SHARE = 0.5;
const FINEST_PRECISION = 0.005;

/** The points that a pair of processes takes on, both sides counted: as many as can take turns. */
const MOST_POINTS = 64;

/** What one process found of one point. */
export interface Found {
  point: Point;
  environment: Environment;
}

/** A point to measure. `stretch` says how much longer than usual its samples may be. */
type Subject = Counterparts & { stretch: number };

/** How one pair is to be measured. */
export interface PairOrder {
  threshold: number;
  /** Whether these points have had no pair yet. Memory does not vary between processes as time does, so only then is it measured. */
  isFirst: boolean;
  /** Whether the sides change places. The process that warms up first can stay a little slower. */
  swapped: boolean;
  workplace: Workplace;
  run: SweepRun;
}

function policyOf(points: Subject[], { threshold, isFirst }: PairOrder): RepeatPolicy {
  const stretches = new Map(points.flatMap((point) => sidesOf(point).map(({ index }) => [index, point.stretch])));
  const once = exactRepeats(1);
  return {
    ...once,
    partPoints: () => [MOST_POINTS, MOST_POINTS],
    allowanceOf(history, rivals, part) {
      const { runs, maxTimeMs, precision, memory } = history.task.settings;
      const whole = { ...once.allowanceOf(history, rivals, part), memory: memory && isFirst };
      if (runs) return whole;
      const totalNs = (maxTimeMs ?? REPEATED_MAX_TIME_MS) * 1e6;
      // A function with rare slow calls needs longer samples, which is what a larger cap asks for.
      const stretch = Math.max(totalNs / (REPEATED_MAX_TIME_MS * 1e6), stretches.get(history.task.index) ?? 1);
      return {
        ...whole,
        totalNs,
        samplingNs: Math.min(SAMPLING_NS, (2 * PROCESS_SAMPLING_NS) / part.points) * stretch,
        precision: precision ?? Math.max(threshold * THRESHOLD_SHARE, FINEST_PRECISION),
      };
    },
  };
}

/** Measures points of one benchmark once on each side. Returns what was found by index, which after an abort is not all. */
export async function measurePair(points: Subject[], order: PairOrder): Promise<Map<number, Found>> {
  const found = new Map<number, Found>();
  const run: SweepRun = {
    ...order.run,
    report: (point, environment) => void found.set(point.index as number, { point, environment }),
  };
  const olds = new Set(points.map(({ before }) => before));
  const strategy = {
    laneOf: (point: BenchPoint) => olds.has(point),
    policy: policyOf(points, order),
    checksSharing: false,
  };
  // A side with fixed runs cannot take turns with one that has none.
  const combinations = points.flatMap((sides) =>
    groupBy(order.swapped ? sidesOf(sides).reverse() : sidesOf(sides), ({ settings }) => !settings.runs),
  );
  for (const alike of groupBy(combinations, ([{ settings }]) => !settings.runs)) {
    await measureInParts(alike, new BenchmarkRun(alike, strategy, order.workplace, run));
  }
  return found;
}
