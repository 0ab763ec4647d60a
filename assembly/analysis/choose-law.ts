// Chooses a growth law and its cliffs by penalised likelihood, in the manner of Schwarz's criterion: each account of
// the costs scores count * log(mean squared error), plus a price for whatever it assumes. The lowest score wins.
// Cliffs are added one at a time, as in binary segmentation (Scott and Knott, 1974).
import { get, set } from '../scratch';
import { areCliffs, bestSplit, STRAY, sharpestGap } from './cliffs';
import {
  CONSTANT,
  coefficient,
  constant,
  fitLaw,
  growingShare,
  knee,
  LINEAR,
  LINEARITHMIC,
  OTHER_POWER,
  stepAt,
} from './least-squares';
import {
  cell,
  firstOfLargest,
  logMargin,
  SIZE,
  STEP,
  setCell,
  slope,
  slopeMargin,
  totalWeight,
  WEIGHT,
} from './series';

/** Errors under this, or under the costs' own, tell nothing more: with few sizes, a wrong account can fit all but exactly. */
const NOISE_FLOOR = 0.06;

/** Growth of any kind, against a constant cost. */
const GROWTH_PRICE = 3.5;
/** A cliff, which has a place and a height. */
const CLIFF_PRICE = 4.0;
/** A logarithm on top of a linear cost, or a power with no name: full caches make a linear cost look like either. */
const LOOKALIKE_PRICE = 3.0;
/** The price of that logarithm where the smaller sizes do not show it. It adds most to them, and caches add least. */
const UNSEEN_LOG_PRICE = 12.0;
/** A fall on top of a cliff's price. Few costs fall as sizes grow, and too steep a law could hide behind one. */
const FALL_PRICE = 6.0;

/** Growth that is less than this share of the cost at all sizes but the last might as well be a cliff. */
const SEEN_SHARE = 0.33;

/** A law that scores within this of the best fits about as well. */
const CLEAR_LEAD = 1.0;

/** More than this many cliffs are a curve. Each takes two sizes, besides the law's own two. */
const MOST_CLIFFS = 3;

/** The places in an answer. */
const LAW = 0;
const RIVAL = 1;
const IS_OTHER_POWER = 2;
const CONSTANT_TERM = 3;
const COEFFICIENT = 4;
const KNEE = 5;
const ERROR = 6;
const EXPONENT = 7;
const LAST_EXPONENT = 8;
const LAST_EXPONENT_MARGIN = 9;
const SCORES = 10;

let logPrice: f64 = 0;
let noiseFloor: f64 = 0;

function priceOfLog(table: usize, count: i32): f64 {
  const middle = sqrt(cell(table, 0, SIZE) * cell(table, count - 1, SIZE));
  let smaller = min(count, 3);
  while (smaller < count && cell(table, smaller - 1, SIZE) < middle) smaller++;
  const isSeen = fitLaw(table, smaller, LINEARITHMIC) < fitLaw(table, smaller, LINEAR);
  return isSeen ? LOOKALIKE_PRICE : UNSEEN_LOG_PRICE;
}

function priceOf(law: i32, cliffs: i32): f64 {
  const lookalike = law === LINEARITHMIC ? logPrice : law === OTHER_POWER ? LOOKALIKE_PRICE : 0;
  return (law === CONSTANT ? 0 : GROWTH_PRICE) + lookalike + CLIFF_PRICE * cliffs;
}

/** The score of the last fit. */
function score(table: usize, count: i32, law: i32, cliffs: i32, meanSquare: f64): f64 {
  let price = priceOf(law, cliffs);
  for (let i = 1; i < count; i++) if (stepAt(table, i) < 1) price += FALL_PRICE;
  const grows = law !== CONSTANT && law !== OTHER_POWER;
  if (grows && growingShare(table, max(count - 2, 0)) < SEEN_SHARE) price += CLIFF_PRICE;
  const total = count * Math.log(meanSquare + noiseFloor * noiseFloor) + price;
  return isNaN(total) ? Infinity : total;
}

function errorWithCliff(table: usize, count: i32, law: i32, row: i32): f64 {
  setCell(table, row, STEP, 1);
  const meanSquare = fitLaw(table, count, law);
  setCell(table, row, STEP, 0);
  return meanSquare;
}

/** Returns a law's best score, and leaves the cliffs that gave it marked. It tries none that cannot beat `toBeat`. */
function placeCliffs(table: usize, count: i32, law: i32, mostCliffs: i32, toBeat: f64 = Infinity): f64 {
  for (let i = 0; i < count; i++) setCell(table, i, STEP, 0);
  let meanSquare = fitLaw(table, count, law);
  let best = score(table, count, law, 0, meanSquare);
  let kept = 0;
  for (let cliffs = 1; cliffs <= mostCliffs; cliffs++) {
    if (2 * count * Math.log(noiseFloor) + priceOf(law, cliffs) >= min(best, toBeat)) break;
    const sharp = sharpestGap(table, count);
    let row = bestSplit(table, count);
    if (row === 0) break;
    if (sharp !== row && errorWithCliff(table, count, law, sharp) < errorWithCliff(table, count, law, row)) row = sharp;
    // Until the choice is made, a step says in which order its cliff was added.
    setCell(table, row, STEP, cliffs);
    meanSquare = fitLaw(table, count, law);
    const found = score(table, count, law, cliffs, meanSquare);
    if (!(found < best) || !areCliffs(table, count, meanSquare)) continue;
    best = found;
    kept = cliffs;
  }
  for (let i = 0; i < count; i++) if (cell(table, i, STEP) > kept) setCell(table, i, STEP, 0);
  return best;
}

/** The named law with the lowest score, but for one. */
function bestLaw(answer: usize, except: i32): i32 {
  let best = except === 0 ? 1 : 0;
  for (let law = best + 1; law < OTHER_POWER; law++) {
    if (law !== except && get(answer, SCORES + law) < get(answer, SCORES + best)) best = law;
  }
  return best;
}

/**
 * Chooses a law for a table of positive sizes and costs (see series.ts), and writes an answer of 18 numbers. Where a
 * power with no name fits best, the answer has the nearest named law, and the table has the power's cliffs.
 */
export function chooseLaw(table: usize, count: i32, inPieces: bool, answer: usize): void {
  let variances: f64 = 0;
  for (let i = 0; i < count; i++) {
    const error = logMargin(table, i) / 2;
    setCell(table, i, WEIGHT, 1 / (1 + (error / STRAY) * (error / STRAY)));
    setCell(table, i, STEP, 0);
    variances += cell(table, i, WEIGHT) * error * error;
  }
  noiseFloor = max(NOISE_FLOOR, sqrt(variances / totalWeight(table, 0, count)));
  logPrice = priceOfLog(table, count);
  const mostCliffs = inPieces ? min(max(count - 2, 0) / 2, MOST_CLIFFS) : 0;
  // Without cliffs first, which is quick, and rules most of them out.
  let toBeat: f64 = Infinity;
  for (let pass = 0; pass <= min(mostCliffs, 1); pass++) {
    for (let law = 0; law <= OTHER_POWER; law++) {
      set(answer, SCORES + law, placeCliffs(table, count, law, pass * mostCliffs, toBeat));
      toBeat = min(toBeat, get(answer, SCORES + law) + CLEAR_LEAD);
    }
  }
  const best = bestLaw(answer, -1);
  const rival = bestLaw(answer, best);
  const isOtherPower = get(answer, SCORES + OTHER_POWER) < get(answer, SCORES + best);

  placeCliffs(table, count, best, isOtherPower ? 0 : mostCliffs);
  set(answer, ERROR, sqrt(fitLaw(table, count, best)));
  set(answer, LAW, best);
  set(answer, RIVAL, get(answer, SCORES + rival) < get(answer, SCORES + best) + CLEAR_LEAD ? rival : -1);
  set(answer, IS_OTHER_POWER, isOtherPower ? 1 : 0);
  set(answer, CONSTANT_TERM, constant);
  set(answer, COEFFICIENT, coefficient);
  set(answer, KNEE, knee);
  if (isOtherPower) {
    placeCliffs(table, count, OTHER_POWER, mostCliffs);
    fitLaw(table, count, OTHER_POWER);
  }
  for (let i = 1; i < count; i++) if (cell(table, i, STEP) !== 0) setCell(table, i, STEP, stepAt(table, i));
  set(answer, EXPONENT, slope(table, count, 0, false));
  set(answer, LAST_EXPONENT, slope(table, count, firstOfLargest(table, count), true));
  set(answer, LAST_EXPONENT_MARGIN, slopeMargin(table, count, firstOfLargest(table, count)));
}
