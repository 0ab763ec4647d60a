// How long a point is visited for. Short visits let rivals meet the same machine; but after another point has run,
// a function must refill the processor's caches, and one with a large working set needs milliseconds for that.

import { summarizeOwn } from '../../stats/summarize.js';
import type { Facts } from '../execute/executor.js';
import type { Visit, VisitPlan } from '../timing/visit.js';

/**
 * `short` for a function that is back at speed at once; `long` for one that is not; `apart` for one whose time is
 * largely the collector's, which must not work on another point's garbage.
 */
export type VisitKind = 'short' | 'long' | 'apart';

/**
 * A processor holds one speed for some milliseconds, so a round of short visits should fit in that. Caches of a
 * megabyte are full again within a long refill. Apart, a refill and a visit each see several collections.
 */
const LENGTHS_NS: Record<VisitKind, [refill: number, visit: number]> = {
  short: [30e3, 150e3],
  long: [2e6, 10e6],
  apart: [20e6, 40e6],
};

/** No visit takes more than this share of a point's time. */
const MOST_VISIT_SHARE = 0.04;

/** A batch of this many clock steps is rounded by less than a machine's own noise. */
const BATCH_STEPS = 16;

/** What we do between two batches costs a library some of its cached code: 3% at the usual length. So its are this much longer. */
const LIBRARY_BATCHES = 4;

/** A turn has up to this many rounds, as far as they fit in this time for each point. */
export const ROUNDS_A_TURN = 8;
const POINT_TURN_NS = 10e6;

/** The turns of a comparison's sides are this share as long, so that a neighbour on the core seldom meets one side alone. */
export const SIDE_SHARE = 0.3;

/** A visit lasts at least this share of the time so far, which keeps the count of turns logarithmic. */
const GROWTH_SHARE = 0.002;

/** While warming up, a turn is this share of the time so far, and at least this long. */
const WARMING_SHARE = 0.167;
const LEAST_WARMING_NS = 1e6;

/** A call longer than this has refilled the caches in a small part of itself, and gets no refill. */
const LONGEST_REFILLED_CALL_NS = 3e6;

/** A refill is one call at least, which is dear where calls are long. It is dropped there if it is no slower than this. */
const NEEDLESS_REFILL = 1.01;
const FEWEST_REFILLS = 7;

/** What the length of a visit depends on. */
export interface Circumstances {
  facts: Facts;
  /** The point's whole allowance, what is left of it, and the time that its turns have taken, until it is settled. */
  totalNs: number;
  leftNs: number;
  timedNs: number;
  callNs: number;
  refillSlowness?: number;
  isSide?: boolean;
}

/** How long a point's batches should be: longer on a coarse clock, as far as the time allowed permits. */
export function batchNsOf({ facts: { clock }, totalNs }: Circumstances): number {
  const wantedNs = Math.max(LENGTHS_NS.short[1], BATCH_STEPS * clock.resolutionNs);
  return Math.max(Math.min(wantedNs, totalNs / 12), 2 * clock.resolutionNs);
}

/** One turn of a point that is warming up. */
export function planWarming(now: Circumstances): VisitPlan {
  const spanNs = Math.min(Math.max(now.timedNs * WARMING_SHARE, LEAST_WARMING_NS), POINT_TURN_NS);
  return {
    refillNs: 0,
    spanNs: Math.min(spanNs, now.totalNs * MOST_VISIT_SHARE),
    batchNs: batchNsOf(now),
    warming: true,
  };
}

/** A point's visits in one turn, and how many it gets. `points` is how many share that turn. */
export function planVisits(
  visitKind: VisitKind,
  now: Circumstances,
  points: number,
): { plan: VisitPlan; count: number } {
  const [wantedRefillNs, wantedNs] = LENGTHS_NS[visitKind];
  const batchNs = batchNsOf(now) * (visitKind === 'short' ? 1 : LIBRARY_BATCHES);
  const share = now.isSide ? SIDE_SHARE : 1;
  const scale = Math.min((now.totalNs * MOST_VISIT_SHARE) / wantedNs, share);
  const shareOfTurnNs = Math.min(now.facts.leastTurnNs, now.totalNs * MOST_VISIT_SHARE) / (points * ROUNDS_A_TURN);
  const spanNs = Math.max(wantedNs * scale, batchNs, now.timedNs * GROWTH_SHARE, shareOfTurnNs);
  const longestRefilledNs = (now.refillSlowness ?? Number.NaN) < NEEDLESS_REFILL ? 0 : LONGEST_REFILLED_CALL_NS;
  const refillNs = now.callNs > Math.max(longestRefilledNs, 2 * wantedRefillNs) ? 0 : wantedRefillNs * scale;
  const fitting = Math.min(POINT_TURN_NS * share, now.leftNs) / Math.max(spanNs, now.callNs);
  return { plan: { refillNs, spanNs, batchNs }, count: Math.max(1, Math.min(Math.round(fitting), ROUNDS_A_TURN)) };
}

/** The cost of a call in a refill over that in the visit after it, in the median; undefined for too few refills. */
export function slownessOfRefills(visits: Visit[], { clock }: Facts): number | undefined {
  const slowness = visits.flatMap(({ refill, elapsedNs, calls }) =>
    refill && elapsedNs > 0 ? [(refill.elapsedNs - clock.resolutionNs) / refill.calls / (elapsedNs / calls)] : [],
  );
  return slowness.length >= FEWEST_REFILLS ? summarizeOwn(slowness).median : undefined;
}
