// Which points of a comparison get another pair of processes. The test allows any rule here: see verdict.ts.
import { sum } from '../stats/sum.js';
import { type Judgement, judgePairs, MOST_PAIRS, type Pair } from './verdict.js';

/** The default time limit, for each point and pooled over all: some 30 pairs for a parser, which resolve a spread of 8%. */
export const POINT_LIMIT_MS = 45_000;

/** Without a limit from the user, a point gets this many pairs however slow it is, as fewer cannot show it the same. */
const LEAST_PAIRS = 3;

/** Once the gate has failed, points that look harmless are pursued only while that keeps nobody waiting. */
const BRIEF_MS = 4000;

/** Those that look slower then get this many more pairs than the point that failed, which shows a like regression. */
const EXTRA_PAIRS = 2;

/**
 * The gate takes two pairs for a gross change. But processes of some code run at either of two speeds, and in the
 * hundreds of tests of a search two pairs will fall one way by chance. So a step needs this many.
 */
const STEP_PAIRS = 5;

/** A second pair can settle a slowdown past this ratio, so it is taken even after the user's limit. */
const GROSS_RATIO = 1.5;

/** One pair can show a point unchanged if its margin is within this many thresholds. */
const SHARP_THRESHOLDS = 2;

/** The time left is told by this many pairs a point. */
const USUAL_PAIRS = 5;

/** What has been measured of a point that both sides have. */
export interface Standing {
  pairs: Pair[];
  /** What its last pair took. */
  pairMs: number;
  /** Why no further pair can help: the new side failed, or a side has no time. */
  ended?: 'failed' | 'untimed';
  /** Its own, where it has one. A point that is `off` is only reported. */
  threshold?: number | 'off';
}

/** When a comparison has measured enough. */
export interface GateRules {
  threshold: number;
  /** How many points share the chance of a false alarm. */
  points: number;
  /** How many tests do, where this comparison is one of many. */
  tests?: number;
  /**
   * What a search through commits wants in place of one outcome: every point's verdict, or only those of points that
   * look changed. The others are then left at once, since the search has a second way to find what that misses.
   */
  wants?: 'verdicts' | 'changes';
  /** The user's limit for the whole comparison. */
  timeLimitMs?: number;
  /** Exactly this many pairs for every point, in place of the sequential test. */
  pairs?: number;
}

/** The threshold by which a point gets its verdict. */
export function thresholdOf({ threshold }: Pick<Standing, 'threshold'>, rules: Pick<GateRules, 'threshold'>): number {
  return typeof threshold === 'number' ? threshold : rules.threshold;
}

/** What a point's pairs so far come to. */
export function judged(point: Standing, rules: GateRules): Judgement {
  const judgement = judgePairs(point.pairs, rules.tests ?? rules.points, thresholdOf(point, rules));
  const isHasty = !!rules.wants && judgement.verdict !== 'same' && point.pairs.length < (rules.pairs ?? STEP_PAIRS);
  return isHasty ? { ...judgement, verdict: 'unresolved' } : judgement;
}

/** Whether a point is within its threshold so far, by pairs that would have shown a change of a few times that. */
function looksUnchanged(point: Standing, rules: GateRules): boolean {
  const { pairs } = point;
  const [{ ratio }, threshold] = [judged(point, rules), thresholdOf(point, rules)];
  const isSharp = pairs.length >= LEAST_PAIRS || pairs.some(({ margin }) => margin <= SHARP_THRESHOLDS * threshold);
  return isSharp && Math.max(ratio, 1 / ratio) <= 1 + threshold;
}

function failuresAmong<Point extends Standing>(points: Point[], rules: GateRules): Point[] {
  return points.filter((point) =>
    point.ended
      ? point.ended === 'failed'
      : point.threshold !== 'off' && point.pairs.length > 0 && judged(point, rules).verdict === 'slower',
  );
}

/** Whether a point needs no further pair, whatever becomes of the others. */
export function isDecided(point: Standing, rules: GateRules): boolean {
  const { pairs, ended, threshold } = point;
  if (ended || pairs.length >= (rules.pairs ?? (threshold === 'off' ? LEAST_PAIRS : MOST_PAIRS))) return true;
  if (rules.pairs || pairs.length === 0) return false;
  return judged(point, rules).verdict !== 'unresolved' || (rules.wants === 'changes' && looksUnchanged(point, rules));
}

/** As many of some points as fit in a time, those with the fewest pairs first. */
function fitting<Point extends Standing>(points: Point[], leftMs: number): Point[] {
  let sumMs = 0;
  return points
    .toSorted((a, b) => a.pairs.length - b.pairs.length)
    .filter(({ pairMs }) => {
      if (sumMs + pairMs > leftMs) return false;
      sumMs += pairMs;
      return true;
    });
}

/** The points to measure next; none where the comparison is over. */
export function nextPairs<Point extends Standing>(points: Point[], rules: GateRules, elapsedMs: number): Point[] {
  const open = points.filter((point) => !isDecided(point, rules));
  const unseen = open.filter(({ pairs }) => pairs.length === 0);
  if (rules.pairs || unseen.length > 0) return rules.pairs ? open : unseen;

  const leftMs = (rules.timeLimitMs ?? rules.points * POINT_LIMIT_MS) - elapsedMs;
  const affordable = (some: Point[]): Point[] => {
    const least = rules.wants ? STEP_PAIRS : LEAST_PAIRS;
    const due = rules.timeLimitMs ? [] : some.filter(({ pairs }) => pairs.length < least);
    return [...new Set([...due, ...fitting(some, leftMs)])];
  };
  if (rules.wants) return affordable(open);
  const failures = failuresAmong(points, rules);
  const isOver = failures.length > 0 && !rules.timeLimitMs;
  const mostPairs = isOver
    ? Math.max(LEAST_PAIRS, EXTRA_PAIRS + failures.reduce((most, { pairs }) => Math.max(most, pairs.length), 0))
    : MOST_PAIRS;
  // Points that look slower go first: one of them may settle the outcome.
  const suspects = affordable(
    open.filter(
      (point) => point.pairs.length < mostPairs && judged(point, rules).ratio > 1 + thresholdOf(point, rules),
    ),
  );
  if (suspects.length > 0) return suspects;
  const gross = open.find(
    ({ pairs, threshold }) => pairs.length === 1 && pairs[0].ratio > GROSS_RATIO && threshold !== 'off',
  );
  if (gross && failures.length === 0) return [gross];
  return isOver ? fitting(open, BRIEF_MS - elapsedMs) : affordable(open);
}

/** About how long a comparison will still take; null until a pair has been timed. */
export function expectedMs(points: Standing[], rules: GateRules, elapsedMs: number): number | null {
  const timed = points.filter(({ pairMs }) => pairMs > 0);
  if (timed.length === 0) return null;
  const usualMs = sum(timed.map(({ pairMs }) => pairMs)) / timed.length;
  const isOver = !rules.timeLimitMs && failuresAmong(points, rules).length > 0;
  // One that has needed many pairs will need some more.
  const wanted = ({ pairs }: Standing): number =>
    rules.pairs ?? (isOver ? 1 : Math.min(Math.max(USUAL_PAIRS, 1.5 * pairs.length), MOST_PAIRS));
  const open = points.filter((point) => !isDecided(point, rules));
  const wantedMs = sum(
    open.map((point) => Math.max(wanted(point) - point.pairs.length, 0) * (point.pairMs || usualMs)),
  );
  const firstPairsMs = open.filter(({ pairs }) => pairs.length === 0).length * usualMs;
  const leftMs = rules.pairs ? wantedMs : (rules.timeLimitMs ?? rules.points * POINT_LIMIT_MS) - elapsedMs;
  return Math.max(Math.min(wantedMs, leftMs), firstPairsMs);
}
