// The repeats of `firstCall`: each gives every point one call, in a process of its own.
import { type Joined, joinRivals } from '../../measure/point/join.js';
import type { Measurement } from '../../measure/point/measurement.js';
import { pointOf } from '../../measure/point/point.js';
import { imprecision } from '../../measure/point/warnings.js';
import { wholeAllowance } from '../../measure/schedule/allowance.js';
import type { History, RepeatPolicy } from '../../measure/schedule/repeats.js';
import type { Point } from '../../result/result.js';
import { marginOf, ratioMarginOf, wallOf } from '../../stats/estimate.js';
import { sum } from '../../stats/sum.js';
import { combineProcesses } from '../../wasm/analysis.js';
import { FLAGS } from './wording.js';

/** One call has no others to average with, so 1% would take thousands of processes. */
const PRECISION = 0.05;
const MAX_TIME_MS = 10_000;

/** A few samples may agree by luck, so precision is judged from the first figure on. The second is taken whatever the time. */
const SAMPLES_FOR_PRECISION = 8;
const FEWEST_SAMPLES = 3;

/** The progress is told by this many repeats. */
const USUAL_REPEATS = 25;

/** Points are finished this many at a time. */
const PART_POINTS = 8;

const WORDING = { ...FLAGS, runs: '--first-call' };

const spentNs = ({ measurements, startsNs }: History): number =>
  sum(startsNs) + sum(measurements.map((measurement) => measurement.spentNs));

/** The joined interval leaves out what rivals share. The one beside a time must not. */
function withRerunInterval(point: Point): Point {
  const { wall } = point;
  if (!wall?.processes) return point;
  const [{ rawMargin }] = combineProcesses([{ costsNs: wall.processes, margin: 0, spread: 0 }]);
  const { interval } = wallOf(wall.samples, { costNs: wall.estimate, margin: Math.max(rawMargin, marginOf(wall)) });
  return { ...point, wall: { ...wall, interval, ratioMargin: marginOf(wall) } };
}

/** A point's first process gives its output and its memory, and fills the disk's and the runtime's caches. Its time is no sample. */
export function joinFirstCalls(rows: Measurement[][]): Joined[] {
  const samples = rows.map((row) => (row.length > 1 ? row.slice(1) : row));
  return joinRivals(samples, WORDING, true).map(({ point }, i) => {
    if (point.status !== 'ok') return { point, wandered: false };
    const { memory, outputs, firstCallNs } = pointOf(rows[i][0], WORDING);
    const warnings = point.warnings.filter(({ code }) => code !== 'imprecise');
    const margin = point.wall?.interval ? marginOf(point.wall) : 0;
    if (margin)
      warnings.push(
        ...imprecision(margin, { ...rows[i][0].task.settings, runs: undefined }, 'raise --max-time or --runs'),
      );
    return { point: withRerunInterval({ ...point, memory, outputs, firstCallNs, warnings }), wandered: false };
  });
}

/** Takes `count` samples, or without one, as many as it needs. */
export function firstCalls(count?: number): RepeatPolicy {
  return {
    expected: count ? count + 1 : USUAL_REPEATS,
    isExact: true,
    partPoints: () => [PART_POINTS, PART_POINTS],
    longestNs({ settings: { maxTimeMs = MAX_TIME_MS, timeoutMs } }, startNs) {
      return count
        ? (count + 1) * (timeoutMs * 1e6 + startNs)
        : Math.max(maxTimeMs * 1e6, (FEWEST_SAMPLES + 1) * startNs);
    },
    allowanceOf({ task, measurements }) {
      const whole = wholeAllowance(task);
      return { ...whole, memory: whole.memory && measurements.length === 0 };
    },
    remainingNs(rivals) {
      const [{ task, measurements }] = rivals;
      const { precision = PRECISION, maxTimeMs = MAX_TIME_MS } = task.settings;
      const samples = measurements.length - 1;
      const usedNs = sum(rivals.map(spentNs));
      const repeatNs = usedNs / measurements.length || 1;
      const due = (count ?? FEWEST_SAMPLES) - samples;
      if (count || due > 0) return Math.max(due, 0) * repeatNs;
      const leftNs = rivals.length * maxTimeMs * 1e6 - usedNs;
      const isPrecise = ({ point: { wall } }: Joined): boolean => !wall || ratioMarginOf(wall) <= precision;
      const rows = rivals.map((rival) => rival.measurements);
      return leftNs < repeatNs || (samples >= SAMPLES_FOR_PRECISION && joinFirstCalls(rows).every(isPrecise))
        ? 0
        : leftNs;
    },
  };
}
