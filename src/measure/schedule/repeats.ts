// One process is one draw of the compiler's luck, so `sweepbench run` measures a point again and again in fresh ones.
// A repeat is one such measurement of some points. These are the decisions about repeats; src/node/runner/ acts on them.

import type { Point } from '../../result/result.js';
import { isInDoubt, ratioMarginOf } from '../../stats/estimate.js';
import { sum } from '../../stats/sum.js';
import { MAX_TIME_MS, type PlannedTask, PRECISION } from '../define/plan.js';
import { joinRivals } from '../point/join.js';
import type { Measurement } from '../point/measurement.js';
import { KEYS } from '../point/wording.js';
import { type Allowance, wholeAllowance } from './allowance.js';
import { BLOCK_POINTS } from './block.js';

/** The default cap for a point over all its processes: time for three of them to warm a parser up. */
export const REPEATED_MAX_TIME_MS = 3300;

/** A browser takes over a second to start, which would leave no time for the fewest repeats. */
const BROWSER_STARTS_MS = 4700;

/** Fewer processes say too little of their spread. */
const FEWEST_REPEATS = 3;

/**
 * Unless a precision was asked for, rivals get no more repeats after this many, or after this long, if their margins
 * are within the last figure. Wider ones cannot tell a time from one a quarter longer, and use up their cap.
 */
const USUAL_MOST_REPEATS = 6;
const PATIENCE_NS = 7e9;
const GOOD_ENOUGH_MARGIN = 0.15;

/**
 * In this long a process' own error comes near the spread between processes, so a fresh one tells more than going on.
 * All points of a repeat share the second figure. With less than the third share of the first, a repeat is not worth its start.
 */
const SAMPLING_NS = 200e6;
const REPEAT_SAMPLING_NS = 1.5e9;
const LEAST_SAMPLING_SHARE = 0.75;

/** Parsers and the like go on getting faster for about this long. */
const RUN_IN_NS = 1.2e9;

/** Starting a process counts against the cap, but the first repeat keeps this share of it however long that took. */
const LEAST_FIRST_SHARE = 0.5;

/** This share of the cap is planned for. The rest is for the scheduler's own work, and for ending processes. */
const PLANNED_SHARE = 0.96;

/** What a point's repeats have found and cost so far. */
export interface History {
  task: PlannedTask;
  measurements: Measurement[];
  /** Its share of the time that starting each repeat's process took, that of a repeat under way included. */
  startsNs: number[];
}

/** The points that are repeated together. */
export interface Part {
  points: number;
  elapsedNs: number;
}

/** Decides how often points are measured, and for how long each time. */
export interface RepeatPolicy {
  /** About how many repeats a point will get. */
  expected: number;
  /** Whether that is a count that was asked for. */
  isExact?: boolean;
  /** The most that it will usually get, where that is more. The time left is told by this. */
  usualMost?: number;
  /** How many points may be repeated together at first, and at the most. */
  partPoints(task: PlannedTask): [first: number, most: number];
  /** The most time that a point can take, if its share of starting a process is `startNs`. */
  longestNs(task: PlannedTask, startNs: number): number;
  /** For the repeat of a point that is starting. `rivals` has its own history too. */
  allowanceOf(history: History, rivals: History[], part: Part): Allowance;
  /** The most time that rivals may still take; 0 where they need no further repeat. None of them has failed. */
  remainingNs(rivals: History[], part: Part): number;
}

/** A point is finished only when its last repeat is, so a part should take no longer than this. */
export const PART_NS = 8e9;

/** Fixed mode has no cap, so until a part has been timed its points are guessed to take this long. */
const FIXED_POINT_NS = 1e9;

function withStartNs(totalNs: number, startNs: number): number {
  return Math.max(totalNs, (totalNs * LEAST_FIRST_SHARE + startNs) / PLANNED_SHARE);
}

/** Exactly `count` repeats, each with the whole of the point's time. */
export function exactRepeats(count: number): RepeatPolicy {
  return {
    expected: count,
    isExact: true,
    partPoints({ settings: { runs, maxTimeMs = MAX_TIME_MS } }) {
      const pointNs = runs ? FIXED_POINT_NS : maxTimeMs * 1e6;
      return [count > 1 ? PART_NS / (count * pointNs) : Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY];
    },
    longestNs({ settings: { runs, warmup, timeoutMs, maxTimeMs = MAX_TIME_MS } }, startNs) {
      return count * (runs ? (runs + warmup) * timeoutMs * 1e6 + startNs : withStartNs(maxTimeMs * 1e6, startNs));
    },
    allowanceOf({ task, measurements, startsNs }) {
      const whole = wholeAllowance(task);
      const totalNs = Math.max(
        whole.totalNs * PLANNED_SHARE - startsNs[measurements.length],
        whole.totalNs * LEAST_FIRST_SHARE,
      );
      // Memory does not vary from one process to the next as time does, so the first one's figures serve.
      return { ...whole, totalNs, runInNs: RUN_IN_NS, memory: whole.memory && measurements.length === 0 };
    },
    remainingNs: (rivals) =>
      sum(rivals.map(({ measurements }) => Math.max(count - measurements.length, 0) * (measurements[0].spentNs || 1))),
  };
}

function capNs({ settings, inBrowser }: PlannedTask): number {
  return (settings.maxTimeMs ?? REPEATED_MAX_TIME_MS + (inBrowser ? BROWSER_STARTS_MS : 0)) * 1e6;
}

function leftNs({ task, measurements, startsNs }: History): number {
  return capNs(task) * PLANNED_SHARE - sum(startsNs) - sum(measurements.map(({ spentNs }) => spentNs));
}

/** What another repeat would take besides its samples: starting, `setup` and warm-up, but no memory pass. */
function overheadNs({ measurements, startsNs }: History): number {
  const each = measurements.map(
    ({ spentNs, memoryNs, timing }, i) => startsNs[i] + spentNs - memoryNs - (timing?.samplingNs ?? 0),
  );
  return sum(each) / each.length;
}

function wantedSamplingNs(task: PlannedTask, part: Part): number {
  return Math.min(
    SAMPLING_NS * Math.sqrt(capNs(task) / (REPEATED_MAX_TIME_MS * 1e6)),
    REPEAT_SAMPLING_NS / part.points,
    capNs(task) / 4,
  );
}

/** Rivals are repeated together, so they pool their time. */
function budgetOf(rivals: History[], part: Part): { repeats: number; samplingNs: number } {
  const startedNs = sum(rivals.flatMap(({ startsNs, measurements }) => startsNs.slice(measurements.length)));
  const eachLeftNs = (sum(rivals.map(leftNs)) + startedNs) / rivals.length;
  const eachOverheadNs = sum(rivals.map(overheadNs)) / rivals.length;
  const wantedNs = wantedSamplingNs(rivals[0].task, part);
  const callNs = sum(rivals.map(({ measurements: [{ timing }] }) => timing?.estimate.costNs ?? 0)) / rivals.length;
  const fitting = Math.floor(eachLeftNs / (eachOverheadNs + Math.max(wantedNs * LEAST_SAMPLING_SHARE, callNs)));
  const repeats = Math.min(fitting, Math.max(Math.round(eachLeftNs / (eachOverheadNs + wantedNs)), 1));
  // Time that is too little for one more repeat goes to the samples of the others.
  return { repeats, samplingNs: Math.min(eachLeftNs / Math.max(repeats, 1) - eachOverheadNs, 2 * wantedNs) };
}

/** Fresh processes until the answer is precise or the time is up. */
export const UNTIL_PRECISE: RepeatPolicy = {
  expected: FEWEST_REPEATS,
  usualMost: USUAL_MOST_REPEATS,
  partPoints: () => [BLOCK_POINTS, BLOCK_POINTS],
  longestNs: (task, startNs) => withStartNs(capNs(task), startNs),

  allowanceOf(history, rivals, part) {
    const { task, measurements } = history;
    const isFirst = measurements.length === 0;
    const mean = (figure: (rival: History) => number): number => sum(rivals.map(figure)) / rivals.length;
    return {
      // A rival that is slower to warm up than the others gets that much more of their time.
      totalNs: isFirst
        ? Math.max(leftNs(history), capNs(task) * LEAST_FIRST_SHARE)
        : Math.max(mean(leftNs) + overheadNs(history) - mean(overheadNs), 1),
      samplingNs: isFirst ? wantedSamplingNs(task, part) : budgetOf(rivals, part).samplingNs,
      // The errors of the repeats average out.
      precision: (task.settings.precision ?? PRECISION) * Math.sqrt(FEWEST_REPEATS),
      memory: isFirst && task.settings.memory,
      runInNs: RUN_IN_NS,
    };
  },

  remainingNs(rivals, part) {
    const [{ task, measurements }] = rivals;
    const asked = task.settings.precision;
    if (budgetOf(rivals, part).repeats < 1) return 0;
    if (measurements.length >= FEWEST_REPEATS) {
      const hasHadEnough = measurements.length >= USUAL_MOST_REPEATS || part.elapsedNs > PATIENCE_NS;
      const wanted = asked ?? (hasHadEnough ? GOOD_ENOUGH_MARGIN : PRECISION);
      const joined = joinRivals(
        rivals.map((rival) => rival.measurements),
        KEYS,
      );
      // The doubt about a core that stays shared does not shrink with more repeats.
      const isDone = (point: Point): boolean =>
        !point.wall || ratioMarginOf(point.wall) <= wanted || (hasHadEnough && isInDoubt(point));
      if (joined.every(({ point }) => isDone(point))) return 0;
    }
    const eachRepeatNs = sum(rivals.map((rival) => capNs(task) * PLANNED_SHARE - leftNs(rival))) / measurements.length;
    const dueNs = asked ? Number.POSITIVE_INFINITY : Math.max(FEWEST_REPEATS - measurements.length, 1) * eachRepeatNs;
    return Math.max(Math.min(sum(rivals.map(leftNs)), dueNs), 1);
  },
};
