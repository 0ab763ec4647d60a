// When a function is warm. The evidence is weighed in assembly/stats/warm-up.ts; this says when it is enough.
import { sum } from '../../stats/sum.js';
import { countWarmUpTurns, isStillFalling, type WarmUpEvidence } from '../../wasm/statistics.js';

/** A turn is slow past this factor at least. Only past the second is it surely warm-up: a shared core can double a cost. */
const SLOWER = 1.1;
const SURELY_SLOWER = 2.5;

/**
 * A function is steady once it has run unchanged for as long again as it took to get there, within the first two
 * limits. One that took very long gets a share of that time, up to the last.
 */
const LEAST_PROOF_NS = 4e6;
const USUAL_PROOF_NS = 30e6;
const PROOF_SHARE = 0.167;
const MOST_PROOF_NS = 100e6;

/** Fewer turns show no trend, unless they are long. */
const FEWEST_TURNS = 3;

/** How far a point's warm-up reaches. */
export interface WarmUp {
  /** How many of its turns are warm-up, the first call included. */
  turns: number;
  /** Whether enough turns have followed to believe it. */
  steady: boolean;
}

function judge(evidence: WarmUpEvidence, slower: number, leastTurns = 1): WarmUp {
  const turns = Math.max(countWarmUpTurns(evidence, slower), leastTurns);
  const warmUpNs = sum(evidence.spentNs.slice(0, turns));
  const sinceNs = sum(evidence.spentNs.slice(turns));
  const proofNs = Math.max(LEAST_PROOF_NS, Math.min(warmUpNs, USUAL_PROOF_NS), warmUpNs * PROOF_SHARE);
  const steady = sinceNs >= MOST_PROOF_NS || (sinceNs >= proofNs && evidence.calls.length - turns >= FEWEST_TURNS);
  return { turns, steady: steady && !isStillFalling(evidence) };
}

/** Finds a point's warm-up in all its turns so far. */
export function findWarmUp(evidence: WarmUpEvidence): WarmUp {
  return judge(evidence, SLOWER);
}

/**
 * Weighs the evidence again for a point that is being sampled. A cost that has fallen may be the machine's doing, unless
 * its `drift` against the other points says otherwise.
 */
export function reviseWarmUp(evidence: WarmUpEvidence, known: WarmUp, drift: number): WarmUp {
  return judge(evidence, 1 + drift < 1 / SLOWER ? SLOWER : SURELY_SLOWER, known.turns);
}

/** For a point whose time is up: which turns to leave out, and whether the rest still include warm-up. */
export function concludeWarmUp(evidence: WarmUpEvidence, found: WarmUp): { turns: number; cold: boolean } {
  if (found.steady) return { turns: found.turns, cold: false };
  const sure = judge(evidence, SURELY_SLOWER);
  const count = evidence.calls.length;
  // The last third is the warmest that there is.
  const latest = Math.max(Math.floor((2 * count) / 3), 1);
  const cold = sure.turns > latest || isStillFalling(evidence);
  return { turns: cold ? latest : sure.turns, cold };
}
