// Fits cost = (constant + coefficient * law(size)) * level by least squares on relative errors; on absolute errors
// the largest size would decide alone. Both terms stay non-negative, and the level changes only at a cliff.
import {
  COST,
  cell,
  ERROR,
  firstOfLargest,
  GROWN,
  LEVEL,
  pieceEnd,
  SIZE,
  setCell,
  slope,
  totalWeight,
  WEIGHT,
} from './series';

export const CONSTANT = 0;
export const LOGARITHMIC = 1;
export const LINEAR = 2;
export const LINEARITHMIC = 3;
export const QUADRATIC = 4;
export const CUBIC = 5;
export const EXPONENTIAL = 6;
/** A power of the size that is no whole number. It has no name, and keeps such a curve from reading as cliffs. */
export const OTHER_POWER = 7;

/** A power this near to a whole number is that number, with a logarithm or caches on top. */
const NEAR_WHOLE = 0.3;

/** The terms and the levels are fitted in turns. With one piece the turns only settle the weights. */
const TURNS = 3;
const TURNS_IN_PIECES = 16;

/** The turns end early once the last level moves by less than this share. */
const SETTLED = 1e-3;

/** What the last fit found. `knee` is the coefficient of the law's next lower term, over that of its highest. */
export let constant: f64 = 0;
export let coefficient: f64 = 0;
export let knee: f64 = 0;

/** `shape` is the knee, or the other power's exponent. */
function growth(law: i32, size: f64, shape: f64): f64 {
  if (law === CONSTANT) return 0;
  if (law === LOGARITHMIC) return max(Math.log2(size), 0);
  if (law === LINEAR) return size;
  if (law === LINEARITHMIC) return size * max(Math.log2(size) + shape, 0);
  if (law === QUADRATIC) return size * (size + shape);
  if (law === CUBIC) return size * size * (size + shape);
  return Math.exp(law === EXPONENTIAL ? size * Math.LN2 : shape * Math.log(size));
}

function smooth(table: usize, row: i32): f64 {
  return constant + coefficient * cell(table, row, GROWN);
}

/** Errors are relative to the costs at first and then to the fit, so that a low outlier does not attract it. */
function fitTerms(table: usize, count: i32, isFirst: bool): void {
  let ones: f64 = 0;
  let xs: f64 = 0;
  let xxs: f64 = 0;
  let ys: f64 = 0;
  let xys: f64 = 0;
  for (let i = 0; i < count; i++) {
    const weight = cell(table, i, WEIGHT);
    const cost = cell(table, i, COST) / cell(table, i, LEVEL);
    const scale = isFirst ? cost : smooth(table, i);
    const x = cell(table, i, GROWN) / scale;
    const y = cost / scale;
    ones += weight / (scale * scale);
    xs += (weight * x) / scale;
    xxs += weight * x * x;
    ys += (weight * y) / scale;
    xys += weight * x * y;
  }
  coefficient = xxs === 0 ? 0 : max((ones * xys - xs * ys) / (ones * xxs - xs * xs), 0);
  constant = (ys - coefficient * xs) / ones;
  if (constant < 0) {
    constant = 0;
    coefficient = xys / xxs;
  }
}

/** Gives each piece the level that suits it. The first has 1, so that the terms describe the smallest sizes. */
function fitLevels(table: usize, count: i32): void {
  let firstLevel: f64 = 1;
  for (let first = 0, end = 0; first < count; first = end) {
    end = pieceEnd(table, count, first);
    let level: f64 = 0;
    for (let i = first; i < end; i++) level += (cell(table, i, WEIGHT) * cell(table, i, COST)) / smooth(table, i);
    level /= totalWeight(table, first, end);
    if (first === 0) firstLevel = level;
    for (let i = first; i < end; i++) setCell(table, i, LEVEL, level / firstLevel);
  }
  constant *= firstLevel;
  coefficient *= firstLevel;
}

function fitShape(table: usize, count: i32, law: i32, shape: f64): f64 {
  for (let i = 0; i < count; i++) {
    setCell(table, i, GROWN, growth(law, cell(table, i, SIZE), shape));
    setCell(table, i, LEVEL, 1);
  }
  const inPieces = pieceEnd(table, count, 0) < count;
  const turns = inPieces ? TURNS_IN_PIECES : TURNS;
  for (let turn = 0; turn < turns; turn++) {
    fitTerms(table, count, turn === 0);
    if (!inPieces) continue;
    const level = cell(table, count - 1, LEVEL);
    fitLevels(table, count);
    if (turn >= TURNS && abs(cell(table, count - 1, LEVEL) / level - 1) < SETTLED) break;
  }
  let squares: f64 = 0;
  for (let i = 0; i < count; i++) {
    const error = Math.log(cell(table, i, COST) / (smooth(table, i) * cell(table, i, LEVEL)));
    setCell(table, i, ERROR, error);
    squares += cell(table, i, WEIGHT) * error * error;
  }
  return squares / totalWeight(table, 0, count);
}

/** Fits a law with cliffs at the rows that have a step. Returns the mean squared error; NaN where it cannot apply. */
export function fitLaw(table: usize, count: i32, law: i32): f64 {
  knee = 0;
  if (law === OTHER_POWER) {
    const power = slope(table, count, min(firstOfLargest(table, count), count / 2), true);
    return power > -NEAR_WHOLE && abs(power - nearest(power)) < NEAR_WHOLE ? NaN : fitShape(table, count, law, power);
  }
  let best = fitShape(table, count, law, 0);
  if (law === LINEARITHMIC) {
    // A sort makes log2(n!) comparisons, which by Stirling's formula is n (log2 n - log2 e): far fewer at small sizes.
    if (fitShape(table, count, law, -Math.LOG2E) < best) knee = -Math.LOG2E;
    return fitShape(table, count, law, knee);
  }
  if (law !== QUADRATIC && law !== CUBIC) return best;
  // The highest power must lead over a factor of ten before any cliff, or each could pass for the other.
  const highest = cell(table, pieceEnd(table, count, 0) - 1, SIZE) / 10;
  for (let tried = cell(table, 0, SIZE) / 2; tried <= highest; tried *= 2) {
    const squares = fitShape(table, count, law, tried);
    if (!(squares < best)) break;
    best = squares;
    knee = tried;
  }
  return fitShape(table, count, law, knee);
}

/** The share of the last fit's cost at a row that is due to growth. */
export function growingShare(table: usize, row: i32): f64 {
  return 1 - constant / smooth(table, row);
}

/** The factor between the last fit's levels on either side of a cliff. */
export function stepAt(table: usize, row: i32): f64 {
  return cell(table, row, LEVEL) / cell(table, row - 1, LEVEL);
}
