// What a point's turns cost on a core of its own. Batches are chosen by the probe's readings and never by their own time,
// so collections and rare slow calls stay in.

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

/** The batches with a resting load at both ends, whose neighbours have that too. */
function restingPart(visit: Visit, restingLoad: number): Visit {
  // A slow function's second call is a sample, and has no readings.
  if (!visit.probed) return visit;
  const part = { ...visit, elapsedNs: 0, calls: 0 };
  const { loads, elapsedNs, calls } = visit.probed;
  calls.forEach((count, i) => {
    if (!loads.slice(Math.max(i - 1, 0), i + 3).every((load) => isAtRest(load, restingLoad))) return;
    part.elapsedNs += elapsedNs[i];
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

/** Only the time on the processor is corrected, where that is known. */
function corrected(visit: Visit, restingLoad: number): Visit {
  const { probed, elapsedNs, userNs, systemNs } = visit;
  const loads = probed?.loads ?? [0];
  const delay = sum(loads.map((load) => usualDelay(load, restingLoad))) / loads.length;
  return {
    ...visit,
    elapsedNs: elapsedNs - (Math.min(userNs + systemNs || elapsedNs, elapsedNs) * delay) / (1 + delay),
  };
}

/**
 * The undisturbed part of some turns, or where that is too little, all of them with a correction. `best` is the
 * most that may be done.
 */
export function chooseTurns(turns: Turn[], restingLoad: number, best: SharedCore['handling']): Chosen {
  const { elapsedNs, batches } = sumBatches(turns);
  if (!AVOIDS_SHARED_CORE || !turns.at(-1)?.visits[0].probed || !elapsedNs) return { turns, doubt: 0 };
  if (!restingLoad) return { turns, sharedCore: { share: 1, handling: 'included' }, doubt: UNKNOWN_DELAY };
  const resting = turns.map((turn) => restingTurn(turn, restingLoad)).filter(({ calls }) => calls > 0);
  const restingNs = sumBatches(resting).elapsedNs;
  const share = Math.max(1 - restingNs / elapsedNs, 0);
  const isEnough =
    restingNs >= Math.min(ENOUGH_NS, elapsedNs * ENOUGH_SHARE) &&
    resting.length >= Math.min(turns.length, FEWEST_TURNS);
  if (best === 'avoided' && isEnough) {
    const doubt = UNKNOWN_DELAY * share * Math.min(elapsedNs / batches / UNSEEN_NS, 1);
    return { turns: resting, sharedCore: { share, handling: 'avoided' }, doubt };
  }
  const lessened = turns.map((turn) =>
    withVisits(
      turn,
      turn.visits.map((visit) => corrected(visit, restingLoad)),
    ),
  );
  const doubt = elapsedNs / sumBatches(lessened).elapsedNs - 1;
  if (best === 'included') return { turns, sharedCore: { share, handling: best }, doubt };
  return { turns: lessened, sharedCore: { share, handling: 'corrected' }, doubt };
}
