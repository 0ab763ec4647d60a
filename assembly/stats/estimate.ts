// The mean cost of a call, as total time over total calls, with an interval by the method of batch means
// (Schmeiser, 1982): neighbouring epochs are not independent, but a dozen long stretches of them nearly are.
import { add, get, set, slot, total } from '../scratch';
import { findPaces } from './pace';

/** Fewer stretches would widen the t quantile; more would make them too short to be independent. */
const STRETCHES = 12;

/** Student's t for a 95% interval, from two stretches on. */
const QUANTILES = memory.data<f32>([
  12.706205, 4.302653, 3.182446, 2.776445, 2.570582, 2.446912, 2.364624, 2.306004, 2.262157, 2.228139, 2.200985,
]);

/** With fewer stretches than this, neither the machine's pace nor a drift can be told from chance. */
const FEWEST_TO_JUDGE = 6;

/** A point whose errors grow this much when the machine's pace is taken out does not follow that pace. */
const INDEPENDENT = 1.5;

/** How many standard errors apart the two halves of a run must be to count as a drift. */
const DRIFT_ERRORS: f64 = 4;

const stretchNs = memory.data(STRETCHES * 8, 8);
const stretchCalls = memory.data(STRETCHES * 8, 8);
let stretches = 0;

/** Joins a point's epochs into stretches of about equal calls, counting each call at `pace` where that is given. */
function gather(elapsedNs: usize, calls: usize, epochs: i32, pace: usize): void {
  const allCalls = total(calls, 0, epochs);
  let seen: f64 = 0;
  let current = -1;
  stretches = 0;
  for (let epoch = 0; epoch < epochs; epoch++) {
    const count = get(calls, epoch);
    if (count === 0) continue;
    const stretch = (((seen + count / 2) / allCalls) * STRETCHES) as i32;
    if (stretch !== current) {
      set(stretchNs, stretches, 0);
      set(stretchCalls, stretches++, 0);
    }
    current = stretch;
    seen += count;
    add(stretchNs, stretches - 1, get(elapsedNs, epoch));
    add(stretchCalls, stretches - 1, pace ? count * get(pace, epoch) : count);
  }
}

/** The cost of a call over some entries of two columns. */
export function meanCost(elapsedNs: usize, calls: usize, from: i32, to: i32): f64 {
  return total(elapsedNs, from, to) / total(calls, from, to);
}

/** The standard error of `meanCost`, relative to it. */
function relativeError(from: i32, to: i32): f64 {
  const cost = meanCost(stretchNs, stretchCalls, from, to);
  let squares: f64 = 0;
  for (let i = from; i < to; i++) {
    const residual = get(stretchNs, i) - cost * get(stretchCalls, i);
    squares += residual * residual;
  }
  return sqrt((squares * (to - from)) / (to - from - 1)) / total(stretchNs, from, to);
}

/** The relative change from the first half of the stretches to the second, or 0 where chance explains it. */
function drift(): f64 {
  if (stretches < FEWEST_TO_JUDGE) return 0;
  const half = stretches >> 1;
  const early = meanCost(stretchNs, stretchCalls, 0, half);
  const late = meanCost(stretchNs, stretchCalls, half, stretches);
  const earlyError = relativeError(0, half) * early;
  const lateError = relativeError(half, stretches) * late;
  const error = sqrt(earlyError * earlyError + lateError * lateError);
  return abs(late - early) > DRIFT_ERRORS * error ? late / early - 1 : 0;
}

/**
 * Estimates points that were measured in the same epochs, from two tables in a row: time and calls. Each point gets
 * four numbers in `estimates`: the cost of a call, the relative half-width of its 95% interval (NaN for one epoch), its
 * own drift, and the relative half-width that it would have without the machine's pace taken out.
 * `work` needs points * (epochs + 5) slots.
 */
export function estimateCosts(elapsedNs: usize, points: i32, epochs: i32, estimates: usize, work: usize): void {
  const calls = slot(elapsedNs, points * epochs);
  const paces = work;
  findPaces(elapsedNs, calls, points, epochs, paces, slot(paces, points * epochs));

  for (let point = 0; point < points; point++) {
    const ownNs = slot(elapsedNs, point * epochs);
    const ownCalls = slot(calls, point * epochs);
    gather(ownNs, ownCalls, epochs, 0);
    const rawError = relativeError(0, stretches);
    let cost = meanCost(stretchNs, stretchCalls, 0, stretches);
    let error = rawError;
    let change = drift();
    if (points > 1 && stretches >= FEWEST_TO_JUDGE) {
      gather(ownNs, ownCalls, epochs, slot(paces, point * epochs));
      const pacedError = relativeError(0, stretches);
      if (pacedError < rawError) {
        error = pacedError;
        change = drift();
      }
      if (pacedError <= rawError * INDEPENDENT + 1e-9) cost = meanCost(stretchNs, stretchCalls, 0, stretches);
    }
    const quantile = stretches > 1 ? (load<f32>(QUANTILES + 4 * (stretches - 2)) as f64) : NaN;
    set(estimates, 4 * point, cost);
    set(estimates, 4 * point + 1, quantile * error);
    set(estimates, 4 * point + 2, change);
    set(estimates, 4 * point + 3, quantile * rawError);
  }
}
