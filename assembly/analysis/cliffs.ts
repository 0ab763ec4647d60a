// Where a cliff may lie, whether it is one, and how closely the measured sizes pin it.
import { stepAt } from './least-squares';
import { cell, ERROR, logMargin, pieceEnd, SIZE, STEP, totalWeight, WEIGHT } from './series';

/** How far real costs stray from any law. A row whose own standard error is this large has half the weight. */
export const STRAY = 0.1;

/** A smaller change in cost is not worth a sentence. */
const LEAST_FACTOR = 1.5;

/** This much of a step must be left with the costs on either side of it at the nearer ends of their intervals. */
const LEAST_SURE_FACTOR = 1.2;

/** The step is the best of many that were tried, so those intervals are taken this much wider. */
const WIDENING = 1.25;

/** A step must be this many times both the fit's typical error and the standard error of its own height. */
const LEAST_ERRORS = 2.5;

/** A size whose cost is more than this share of the way across a cliff is on its slope, and on neither side. */
const SLOPE_SHARE = 0.3;

/** The row with the largest jump in the last fit's errors, which is where a sharp cliff lies. 0 for none. */
export function sharpestGap(table: usize, count: i32): i32 {
  let found = 0;
  let most: f64 = 0;
  for (let i = 1; i < count; i++) {
    const jump = cell(table, i, ERROR) - cell(table, i - 1, ERROR);
    const gain = (jump * jump) / (1 / cell(table, i, WEIGHT) + 1 / cell(table, i - 1, WEIGHT));
    if (!(gain > most) || !isOpen(table, i)) continue;
    most = gain;
    found = i;
  }
  return found;
}

/** The row that best splits a piece's errors into two levels, which is where a gradual cliff lies. 0 for none. */
export function bestSplit(table: usize, count: i32): i32 {
  let found = 0;
  let most: f64 = 0;
  for (let first = 0, end = 0; first < count; first = end) {
    end = pieceEnd(table, count, first);
    const total = totalWeight(table, first, end);
    let mean: f64 = 0;
    for (let i = first; i < end; i++) mean += (cell(table, i, WEIGHT) * cell(table, i, ERROR)) / total;
    let weight: f64 = 0;
    let excess: f64 = 0;
    for (let i = first + 1; i < end; i++) {
      weight += cell(table, i - 1, WEIGHT);
      excess += cell(table, i - 1, WEIGHT) * (cell(table, i - 1, ERROR) - mean);
      const gain = (excess * excess * total) / (weight * (total - weight));
      if (!(gain > most) || !isOpen(table, i)) continue;
      most = gain;
      found = i;
    }
  }
  return found;
}

function isOpen(table: usize, row: i32): bool {
  return cell(table, row, STEP) === 0 && cell(table, row, SIZE) > cell(table, row - 1, SIZE);
}

/** Whether every step of the last fit is large, and stands out from the noise and from the intervals. */
export function areCliffs(table: usize, count: i32, meanSquare: f64): bool {
  for (let first = 0, row = pieceEnd(table, count, 0), end = 0; row < count; first = row, row = end) {
    end = pieceEnd(table, count, row);
    const standardError = STRAY * sqrt(1 / totalWeight(table, first, row) + 1 / totalWeight(table, row, end));
    const least = max(Math.log(LEAST_FACTOR), LEAST_ERRORS * max(standardError, sqrt(meanSquare)));
    const sure = Math.log(LEAST_SURE_FACTOR) + WIDENING * (logMargin(table, row - 1) + logMargin(table, row));
    if (!(abs(Math.log(stepAt(table, row))) >= max(least, sure))) return false;
  }
  return true;
}

/** The nearest row that is clearly below (`direction` -1) or above (1) the cliff that lies just below `row`. */
export function cliffEdge(table: usize, count: i32, row: i32, direction: i32): i32 {
  const height = Math.log(cell(table, row, STEP));
  let edge = direction < 0 ? row - 1 : row;
  while ((-direction * cell(table, edge, ERROR)) / height > SLOPE_SHARE) {
    const next = edge + direction;
    if (next < 0 || next >= count || cell(table, max(edge, next), STEP) !== 0) break;
    edge = next;
  }
  return edge;
}
