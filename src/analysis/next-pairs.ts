// Which points of a comparison get another pair of processes. The test allows any rule here: see verdict.ts.
import { judgePairs, MOST_PAIRS, type Pair } from './verdict.js';

/** The default time limit, for each point and pooled over all: some 18 pairs for a parser, which resolve a spread of 6%. */
export const POINT_LIMIT_MS = 45_000;

/** Without a limit from the user, a point gets this many pairs however slow it is, as fewer cannot show it the same. */
const LEAST_PAIRS = 3;

/** Once the gate has failed, points that look harmless are pursued only while that keeps nobody waiting. */
const BRIEF_MS = 8000;

/** Those that look slower then get this many more pairs than the point that failed, which shows a like regression. */
const EXTRA_PAIRS = 2;

/** What has been measured of a point that both sides have. */
export interface Standing {
  pairs: Pair[];
  /** What its last pair took. */
  pairMs: number;
  /** Why no further pair can help: the new side failed, or a side has no time. */
  ended?: 'failed' | 'untimed';
}

/** When a comparison has measured enough. */
export interface GateRules {
  threshold: number;
  /** How many points share the chance of a false alarm. */
  points: number;
  /** The user's limit for the whole comparison. */
  timeLimitMs?: number;
  /** Exactly this many pairs for every point, in place of the sequential test. */
  pairs?: number;
}

/** Whether a point needs no further pair, whatever becomes of the others. */
export function isDecided({ pairs, ended }: Standing, rules: GateRules): boolean {
  if (ended || pairs.length >= (rules.pairs ?? MOST_PAIRS)) return true;
  if (rules.pairs || pairs.length === 0) return false;
  return judgePairs(pairs, rules.points, rules.threshold).verdict !== 'unresolved';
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

  const judged = ({ pairs }: Standing) => judgePairs(pairs, rules.points, rules.threshold);
  const leftMs = (rules.timeLimitMs ?? rules.points * POINT_LIMIT_MS) - elapsedMs;
  const affordable = (some: Point[]): Point[] => {
    const due = rules.timeLimitMs ? [] : some.filter(({ pairs }) => pairs.length < LEAST_PAIRS);
    return [...new Set([...due, ...fitting(some, leftMs)])];
  };
  const failures = points.filter((point) =>
    point.ended ? point.ended === 'failed' : judged(point).verdict === 'slower',
  );
  const isOver = failures.length > 0 && !rules.timeLimitMs;
  const mostPairs = isOver
    ? Math.max(LEAST_PAIRS, EXTRA_PAIRS + failures.reduce((most, { pairs }) => Math.max(most, pairs.length), 0))
    : MOST_PAIRS;
  // Points that look slower go first: one of them may settle the outcome.
  const suspects = affordable(
    open.filter((point) => point.pairs.length < mostPairs && judged(point).ratio > 1 + rules.threshold),
  );
  if (suspects.length > 0) return suspects;
  return isOver ? fitting(open, BRIEF_MS - elapsedMs) : affordable(open);
}
