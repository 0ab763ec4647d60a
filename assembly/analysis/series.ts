// The table that a fit works on: one row for each size, in ascending order.
import { get, set } from '../scratch';

/** Given: the size, its cost, and the relative half-width of that cost's interval (NaN for none). */
export const SIZE = 0;
export const COST = 1;
export const MARGIN = 2;
/** Found: where a cliff lies just below this size, its factor; else 0. */
export const STEP = 3;
/** Found: the logarithm of the cost over the fit. */
export const ERROR = 4;
/** Working columns: a row's weight, the law's value, and the product of the steps so far. */
export const WEIGHT = 5;
export const GROWN = 6;
export const LEVEL = 7;
const COLUMNS = 8;

export function cell(table: usize, row: i32, column: i32): f64 {
  return get(table, row * COLUMNS + column);
}

export function setCell(table: usize, row: i32, column: i32, value: f64): void {
  set(table, row * COLUMNS + column, value);
}

/** The row after the last of the piece that starts at `first`. Pieces lie between cliffs. */
export function pieceEnd(table: usize, count: i32, first: i32): i32 {
  let end = first + 1;
  while (end < count && cell(table, end, STEP) === 0) end++;
  return end;
}

export function totalWeight(table: usize, first: i32, end: i32): f64 {
  let total: f64 = 0;
  for (let i = first; i < end; i++) total += cell(table, i, WEIGHT);
  return total;
}

function meanLogSize(table: usize, first: i32, end: i32): f64 {
  let mean: f64 = 0;
  for (let i = first; i < end; i++) mean += Math.log(cell(table, i, SIZE)) / (end - first);
  return mean;
}

/** The slope of log cost against log size, from row `from` on. With `inPieces`, the cliffs are left out of it. */
export function slope(table: usize, count: i32, from: i32, inPieces: bool): f64 {
  let products: f64 = 0;
  let squares: f64 = 0;
  for (let first = from, end = 0; first < count; first = end) {
    end = inPieces ? pieceEnd(table, count, first) : count;
    const meanLog = meanLogSize(table, first, end);
    for (let i = first; i < end; i++) {
      const x = Math.log(cell(table, i, SIZE)) - meanLog;
      products += x * Math.log(cell(table, i, COST) / cell(table, first, COST));
      squares += x * x;
    }
  }
  return squares > 1e-20 ? products / squares : 0;
}

/** The logarithm of the factor that makes a row's interval; 0 where it has none. */
export function logMargin(table: usize, row: i32): f64 {
  const margin = cell(table, row, MARGIN);
  return margin >= 0 ? Math.log(1 + margin) : 0;
}

/** How far the rows' intervals leave the slope from row `from` on in doubt, to either side. Cliffs are left out of it. */
export function slopeMargin(table: usize, count: i32, from: i32): f64 {
  let doubts: f64 = 0;
  let squares: f64 = 0;
  for (let first = from, end = 0; first < count; first = end) {
    end = pieceEnd(table, count, first);
    const meanLog = meanLogSize(table, first, end);
    for (let i = first; i < end; i++) {
      const x = Math.log(cell(table, i, SIZE)) - meanLog;
      const doubt = x * logMargin(table, i);
      doubts += doubt * doubt;
      squares += x * x;
    }
  }
  return squares > 1e-20 ? sqrt(doubts) / squares : Infinity;
}

/** Moves costs within their intervals: with `direction` 1, the smallest size's to its lower end and the largest's to its upper. */
export function tilt(table: usize, count: i32, direction: f64): void {
  for (let i = 0; i < count; i++) {
    const place = count > 1 ? (2.0 * i) / (count - 1) - 1 : 0;
    setCell(table, i, COST, cell(table, i, COST) * Math.exp(direction * place * logMargin(table, i)));
  }
}

/** The first of the largest sizes: those within a factor of ten of the last, and three at least. */
export function firstOfLargest(table: usize, count: i32): i32 {
  let first = max(count - 3, 0);
  while (first > 0 && cell(table, first - 1, SIZE) * 10 >= cell(table, count - 1, SIZE)) first--;
  return first;
}
