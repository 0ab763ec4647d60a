// Whether a point has been timed enough.

import type { Estimate } from '../../stats/estimate.js';
import { PRECISION } from '../define/plan.js';
import type { Facts } from '../execute/executor.js';
import { isDrifting, measuredMargin } from '../point/margin.js';
import type { Batch } from '../timing/batch.js';
import type { Allowance } from './allowance.js';
import { ASSUMES_SPREADS } from './rules.js';
import type { VisitKind } from './visits.js';

/** At the default precision a point, and its block, are timed for at least this long, so that rare slow calls can show. */
const LEAST_TIMED_NS = 30e6;
const LEAST_BLOCK_NS = 400e6;

/** A point is not judged precise on fewer turns, and not stopped on fewer than give an interval. */
const LEAST_TURNS = 8;
const FEWEST_TURNS = 2;

/** While the core is shared, a point's samples may take this many times as long as they were meant to. */
const MOST_WAITING = 3;

/**
 * Nor are they waited for until they are more than this many times what the precision calls for. At the default one, that is
 * the default cap. A looser one must not cost a function that leaks all its memory.
 */
const MOST_SURPLUS = 64;

/**
 * The standard deviation from one process to the next, which no amount of sampling shows. A tight loop differs only in
 * where its code and data lie; a library also in what the compiler inlined and how its tables hashed; and the
 * collector's work in how the heap happened to grow. docs/performance.md has how well these hold.
 */
const SPREADS: Record<VisitKind, number> = { short: 0.003, long: 0.045, apart: 0.06 };

/** The spread that is assumed of a point. A finer precision than the default's is taken to mean a finer machine. */
export function spreadOf(visitKind: VisitKind, precision: number): number {
  if (!ASSUMES_SPREADS) return 0;
  return SPREADS[visitKind] * (visitKind === 'short' ? Math.min(precision / PRECISION, 1) : 1);
}

/** How a point's samples stand. */
export interface Standing {
  total: Batch;
  turns: number;
  samplingNs: number;
  /** The share of that time which counts: the rest went on waiting for the core. */
  usefulShare: number;
  estimate: Estimate;
  spread: number;
  /** How many points its block has, and whether all its rivals have run out of time. */
  blockPoints: number;
  rivalsAreOut: boolean;
}

/** Whether more samples of a warm point are not allowed, or would tell nothing. */
export function isSettled(standing: Standing, allowance: Allowance, facts: Facts): boolean {
  const { total, turns, spread, usefulShare } = standing;
  const { precision } = allowance;
  const usedNs = standing.samplingNs * Math.max(usefulShare, 1 / MOST_WAITING);
  if (usedNs >= allowance.samplingNs && turns >= FEWEST_TURNS) return true;
  const wantedNs = Math.max(LEAST_TIMED_NS, LEAST_BLOCK_NS / standing.blockPoints) * Math.min(PRECISION / precision, 1);
  if (
    total.elapsedNs * Math.max(usefulShare, 1 / MOST_SURPLUS) < Math.min(wantedNs, allowance.totalNs / 5) ||
    turns < LEAST_TURNS
  )
    return false;
  // The interval will be the margin and twice the spread together. Below half the spread, the margin is lost in that.
  const wantedMargin = Math.sqrt(Math.max(precision ** 2 - 4 * spread ** 2, spread ** 2 / 4));
  const margin = measuredMargin(standing, facts);
  // Samples taken after the rivals have stopped would meet another machine than theirs did.
  return !isDrifting(standing) && margin <= wantedMargin * (standing.rivalsAreOut ? 4 : 1);
}
