// What a point's turns cost on a core of its own. Batches are chosen by the probe's readings, and none is left out for
// being slow, so collections and rare slow calls stay in.

import type { SharedCore } from '../../result/result.js';
import { sum } from '../../stats/sum.js';
import { sumBatches } from '../timing/batch.js';
import { isAtRest, usualDelay } from '../timing/core-reader.js';
import type { Visit } from '../timing/visit.js';
import { AVOIDS_SHARED_CORE } from './rules.js';
import { type Turn, withVisits } from './turn-log.js';

/**
 * In less undisturbed time than this, chance in the collections errs by more than a correction does. A point that was
 * timed only briefly needs the share, and any the turns for an interval.
 */
const ENOUGH_NS = 20e6;
const ENOUGH_SHARE = 0.1;
const FEWEST_TURNS = 3;

/** A neighbour comes and goes within some tens of milliseconds, and so unseen within a batch of this length. */
const UNSEEN_NS = 100e6;

/** What a neighbour may have added to a time that it was not seen in: it can double one. */
const UNKNOWN_DELAY = 1;

/** The turns that an estimate rests on. */
export interface Chosen {
  turns: Turn[];
  /** Absent where there is no probe. */
  sharedCore?: SharedCore;
  /** How far the neighbour may still have moved the estimate, relative to it. */
  doubt: number;
}

/** A batch that took this long, and this many times as long as usual, had a rare slow call or a collection in it. */
const LONG_NS = 1e6;
const LONG_FACTOR = 4;

/**
 * The batches with a resting load at both ends, whose neighbours have that too. A long one is less likely than the others
 * to end at rest, and would be left out too often. So it goes by the loads before it, and is corrected by the one after.
 */
function restingPart(visit: Visit, restingLoad: number): Visit {
  // A slow function's second call is a sample, and has no readings.
  if (!visit.probed) return visit;
  const part = { ...visit, elapsedNs: 0, calls: 0 };
  const { loads, elapsedNs, calls } = visit.probed;
  calls.forEach((count, i) => {
    // Only time on the processor makes it so: a wait, or a time that the function reports, is not to be corrected.
    const isLong =
      Math.min(elapsedNs[i], visit.userNs + visit.systemNs) > Math.max(LONG_NS, LONG_FACTOR * count * visit.callNs);
    const end = isLong ? i + 1 : i + 3;
    if (!loads.slice(Math.max(end - 4, 0), end).every((load) => isAtRest(load, restingLoad))) return;
    part.elapsedNs += elapsedNs[i] / (isLong ? 1 + usualDelay(loads[i + 1], restingLoad) / 2 : 1);
    part.calls += count;
  });
  return part;
}

/** Each look reads all the turns again, and the resting load seldom changes. */
const known = new WeakMap<Turn, [restingLoad: number, part: Turn]>();

function restingTurn(turn: Turn, restingLoad: number): Turn {
  if (known.get(turn)?.[0] !== restingLoad) {
    const parts = turn.visits.map((visit) => restingPart(visit, restingLoad)).filter(({ calls }) => calls > 0);
    known.set(turn, [restingLoad, withVisits(turn, parts)]);
  }
  return known.get(turn)?.[1] as Turn;
}

function corrected(visit: Visit, restingLoad: number, cpuShare: number): Visit {
  const loads = visit.probed?.loads ?? [0];
  const delay = sum(loads.map((load) => usualDelay(load, restingLoad))) / loads.length;
  return { ...visit, elapsedNs: visit.elapsedNs * (1 - (cpuShare * delay) / (1 + delay)) };
}

/**
 * The undisturbed part of some turns, or where that is too little, all of them with a correction. `best` is the
 * most that may be done.
 */
export function chooseTurns(turns: Turn[], restingLoad: number, best: SharedCore['handling']): Chosen {
  const { elapsedNs, batches, userNs, systemNs } = sumBatches(turns);
  // A neighbour slows only the time on the processor. Where that is not known, a time is doubted but not corrected.
  const knownShare = Math.min((userNs + systemNs) / elapsedNs, 1);
  const cpuShare = knownShare || 1;
  if (!AVOIDS_SHARED_CORE || !turns.some(({ visits }) => visits[0].probed) || !elapsedNs) return { turns, doubt: 0 };
  if (!restingLoad) return { turns, sharedCore: { share: 1, handling: 'included' }, doubt: UNKNOWN_DELAY * cpuShare };
  const resting = turns.map((turn) => restingTurn(turn, restingLoad)).filter(({ calls }) => calls > 0);
  const restingNs = sumBatches(resting).elapsedNs;
  const share = Math.max(1 - restingNs / elapsedNs, 0);
  const isEnough =
    restingNs >= Math.min(ENOUGH_NS, elapsedNs * ENOUGH_SHARE) &&
    resting.length >= Math.min(turns.length, FEWEST_TURNS);
  if (best === 'avoided' && isEnough) {
    const doubt = UNKNOWN_DELAY * cpuShare * share * Math.min(elapsedNs / batches / UNSEEN_NS, 1);
    return { turns: resting, sharedCore: { share, handling: 'avoided' }, doubt };
  }
  const lessened = turns.map((turn) =>
    withVisits(
      turn,
      turn.visits.map((visit) => corrected(visit, restingLoad, cpuShare)),
    ),
  );
  const doubt = elapsedNs / sumBatches(lessened).elapsedNs - 1;
  if (best === 'included' || !knownShare) return { turns, sharedCore: { share, handling: 'included' }, doubt };
  return { turns: lessened, sharedCore: { share, handling: 'corrected' }, doubt };
}
