// Repeated confidence intervals (Jennison and Turnbull, 1989) for the ratio of two sides that are measured in pairs of
// processes, with a look after every pair.
//
// Each look makes Student's interval for the mean of the pairs' log ratios. Every look is another chance to err, so
// all use one stricter level (Pocock, 1977), chosen so that the chance of erring at any of them is the one promised.
// Measuring may therefore stop whenever it likes, for whatever reason.
import { get, set } from '../scratch';
import { studentQuantile } from '../stats/student';

/** The chance that any point's interval ever lies wholly above its true ratio; as much again for below. */
const FALSE_CHANGE = 0.025;

/**
 * The chance that a point which changed by just the threshold is ever taken to be within it. It is not divided among
 * the points: a regression gets through only if its own point errs.
 */
const FALSE_SAME = 0.1;

/** Fewer pairs than this say nothing of use about their own spread. */
const LEAST_PAIRS_FOR_SPREAD = 3;

/** Luck does not put pair after pair off by this factor in one direction. It lets two pairs show a gross change. */
const BEYOND_LUCK = 1.5;

/**
 * How many independent chances to err the looks from 3 to 40 pairs amount to. Neighbouring looks share most of their
 * data, but less so far out in the tail. The line is fitted to simulated normal data, and a test checks it.
 */
function effectiveLooks(chance: f64): f64 {
  return 3.2 - 1.55 * Math.log(chance);
}

/** How many standard errors leave `chance` on one side, over all looks together. */
function boundary(chance: f64, pairs: i32): f64 {
  return studentQuantile(1 - (2 * chance) / effectiveLooks(chance), pairs - 1);
}

function logRatio(before: usize, after: usize, pair: i32): f64 {
  return Math.log(get(after, pair) / get(before, pair));
}

/**
 * Writes three numbers for one of `points` points: its ratio; the factor that makes its interval, which holds for all
 * points together; and the factor that bounds this point's change alone. A single pair has NaN for both factors.
 */
export function sequentialRatio(before: usize, after: usize, pairs: i32, points: i32, ratio: usize): void {
  let mean: f64 = 0;
  for (let i = 0; i < pairs; i++) mean += logRatio(before, after, i) / pairs;
  let squares: f64 = 0;
  let farthest: f64 = 0;
  for (let i = 0; i < pairs; i++) {
    const deviation = logRatio(before, after, i) - mean;
    squares += deviation * deviation;
    farthest = max(farthest, abs(deviation));
  }
  let joint = pairs > 1 ? farthest + Math.log(BEYOND_LUCK) : NaN;
  let own = joint;
  if (pairs >= LEAST_PAIRS_FOR_SPREAD) {
    const error = sqrt(squares / (pairs - 1) / pairs);
    joint = min(joint, boundary(FALSE_CHANGE / points, pairs) * error);
    own = min(own, boundary(FALSE_SAME, pairs) * error);
  }
  set(ratio, 0, Math.exp(mean));
  set(ratio, 1, Math.exp(joint));
  set(ratio, 2, Math.exp(own));
}
