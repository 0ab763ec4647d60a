// Which kind of visit a point gets, by what its turns have shown.

import { pauseShare } from '../../wasm/statistics.js';
import type { AdaptivePoint } from './adaptive-point.js';
import { HAS_LONG_VISITS, MEASURES_SURVIVORS_APART } from './rules.js';
import { timingsOf } from './turn-log.js';
import type { VisitKind } from './visits.js';

/** A tight loop is compiled in a few milliseconds. What takes longer than this is a lot of code. */
export const LARGE_WARM_UP_NS = 30e6;

/** Where no probe sees objects survive, a point that spends this share of its time in pauses this long is measured apart. */
const PAUSING_SHARE = 0.05;
const PAUSE_NS = 1e6;

/** Refills that are this much slower than the visits after them were too short. */
const STILL_COLD = 1.1;

/** A point whose calls take more than this share of its time has none to spare for finding its kind of visit. */
const SLOW_CALL_SHARE = 0.025;

/** Whether a point can afford some calls that are not samples. */
export function hasTimeToProbe({ callNs, point }: AdaptivePoint): boolean {
  return callNs <= point.allowance.totalNs * SLOW_CALL_SHARE;
}

/** The kind of visit for a point that has just warmed up. */
export function firstVisitKind({ warmUpNs }: AdaptivePoint, keepsObjects: boolean): VisitKind {
  if (MEASURES_SURVIVORS_APART && keepsObjects) return 'apart';
  return HAS_LONG_VISITS && warmUpNs > LARGE_WARM_UP_NS ? 'long' : 'short';
}

/** The points, of those that were just visited, that must start their samples again, and with which kind of visit. */
export function revisedVisitKinds(visited: AdaptivePoint[]): [AdaptivePoint, VisitKind][] {
  const shares = visited.map(({ point, recentVisits }) =>
    pauseShare(timingsOf(recentVisits), Math.max(PAUSE_NS, 2 * point.executor.facts.clock.resolutionNs)),
  );
  const canRestart = (one: AdaptivePoint): boolean =>
    !one.point.allowance.visitKind && one.visitKind !== 'apart' && one.leftNs > one.point.allowance.totalNs / 3;
  const pausing = visited.filter((one, i) => {
    // Without the system's word, pauses that even the calmest point has are the machine's.
    const machineShare = one.point.executor.facts.seesPreemption ? 0 : 3 * Math.min(...shares);
    return !one.point.executor.facts.seesSurvivors && canRestart(one) && shares[i] > PAUSING_SHARE + machineShare;
  });
  return visited.flatMap((one): [AdaptivePoint, VisitKind][] => {
    if (!canRestart(one)) return [];
    if (pausing.includes(one)) return [[one, 'apart']];
    const isSlowToResume = one.warmUpNs > LARGE_WARM_UP_NS || (one.refillSlowness ?? 1) > STILL_COLD;
    if (HAS_LONG_VISITS && one.visitKind === 'short' && isSlowToResume) return [[one, 'long']];
    // Some of its pauses may have been the other's garbage.
    return pausing.some(({ point }) => point.executor === one.point.executor) ? [[one, one.visitKind]] : [];
  });
}
