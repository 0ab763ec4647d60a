// Repeated confidence intervals (Jennison and Turnbull, 1989) for the ratio of two sides that are measured in pairs of
// processes, with a look after every pair.
//
// Each look makes Student's interval for the mean of the pairs' log ratios. Every look is another chance to err, so
// all use one stricter level (Pocock, 1977), chosen so that the chance of erring at any of them is the one promised.
// Measuring may therefore stop whenever it likes, for whatever reason.
//
// A pair that met a burst of noise knows it by its own margin, and counts for less. The error of the weighted mean
// still comes from how far the pairs lie apart (Hartung and Knapp, 2001), so the margins need only be roughly right.
import { get, set, slot } from '../scratch';
import { selectRank } from '../stats/select';
import { studentQuantile } from './student';

/** The chance that any point's interval ever lies wholly above its true ratio; as much again for below. */
const FALSE_CHANGE = 0.025;

/**
 * The chance that a point which changed by just the threshold is ever taken to be within it. It is not divided among
 * the points: a regression gets through only if its own point errs.
 */
const FALSE_SAME = 0.1;

/** Fewer pairs than this say nothing of use about their own spread. */
const LEAST_PAIRS_FOR_SPREAD = 3;

/**
 * Luck does not put pair after pair off by this factor in one direction. It lets two pairs show a gross change,
 * unless their own margins are wider still, as those of single samples are.
 */
const BEYOND_LUCK = 1.5;

/** Margins vary by chance, and weights that follow chance raise the error rate. Up to this many typical ones count alike. */
const ORDINARY_MARGINS = 1.5;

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

/** Replaces each margin by a weight. Returns their sum. */
function weigh(margins: usize, pairs: i32, work: usize): f64 {
  for (let i = 0; i < pairs; i++) set(work, i, get(margins, i));
  selectRank(work, 0, pairs, pairs >> 1);
  const ordinary = ORDINARY_MARGINS * get(work, pairs >> 1);
  let total: f64 = 0;
  for (let i = 0; i < pairs; i++) {
    const share = ordinary > 0 ? min(ordinary / get(margins, i), 1) : 1;
    set(margins, i, share * share);
    total += share * share;
  }
  return total;
}

/**
 * Writes three numbers for one of `points` points: its ratio; the factor that makes its interval, which holds for all
 * points together; and the factor that bounds this point's change alone. A single pair has NaN for both factors.
 * `columns` has the pairs' ratios, then their margins, then as many free slots.
 */
export function sequentialRatio(columns: usize, pairs: i32, points: i32, ratio: usize): void {
  const weights = slot(columns, pairs);
  let luck = Infinity;
  for (let i = 0; i < pairs; i++) luck = min(luck, max(BEYOND_LUCK, 1 + get(weights, i)));
  const total = weigh(weights, pairs, slot(columns, 2 * pairs));
  let mean: f64 = 0;
  for (let i = 0; i < pairs; i++) mean += (Math.log(get(columns, i)) * get(weights, i)) / total;
  let squares: f64 = 0;
  let farthest: f64 = 0;
  for (let i = 0; i < pairs; i++) {
    const deviation = Math.log(get(columns, i)) - mean;
    squares += deviation * deviation * get(weights, i);
    farthest = max(farthest, abs(deviation));
  }
  let joint = pairs > 1 ? farthest + Math.log(luck) : NaN;
  let own = joint;
  if (pairs >= LEAST_PAIRS_FOR_SPREAD) {
    const error = sqrt(squares / (pairs - 1) / total);
    joint = min(joint, boundary(FALSE_CHANGE / points, pairs) * error);
    own = min(own, boundary(FALSE_SAME, pairs) * error);
  }
  set(ratio, 0, Math.exp(mean));
  set(ratio, 1, Math.exp(joint));
  set(ratio, 2, Math.exp(own));
}
