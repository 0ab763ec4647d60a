// Intervals from the spread between processes, by a two-way analysis: a row for each rival and a column for each repeat.
//
// A few processes say little about their spread, so it is drawn towards the one that is assumed, as in the moderated t
// statistic (Smyth, 2004). One that is wider than assumed is believed, and then gets fewer degrees of freedom.
import { add, get, set, slot } from '../scratch';
import { studentQuantile } from './student';

/** The assumed spread counts for as much as this many more processes, and for the second where it is far too narrow. */
const ASSUMED_DEGREES: f64 = 4;
const LEAST_LENT: f64 = 2;

/** A process' own 95% margin is about this many standard errors. */
const OWN_QUANTILE = 2.2;

function marginOf(variance: f64, assumed: f64, own: f64, count: i32): f64 {
  const degrees = (count - 1) as f64;
  const weight = variance > assumed ? max(ASSUMED_DEGREES * sqrt(assumed / variance), LEAST_LENT) : ASSUMED_DEGREES;
  const lent = assumed > 0 ? weight : 0;
  const moderated = max(variance, (degrees * variance + lent * assumed) / (degrees + lent));
  return max(studentQuantile(0.95, degrees + lent) * sqrt(moderated), own) / sqrt(count as f64);
}

/**
 * A row is its own relative margin, its assumed spread, and `count` costs, two or more. Each gets three numbers in
 * `combined`: its mean, its relative margin with what the rivals share taken out, and the margin with that left in.
 * `work` needs `count` slots.
 */
export function combineProcesses(table: usize, rows: i32, count: i32, combined: usize, work: usize): void {
  memory.fill(work, 0, 8 * count);
  for (let row = 0; row < rows; row++) {
    const costs = slot(table, row * (count + 2) + 2);
    let mean: f64 = 0;
    for (let i = 0; i < count; i++) mean += get(costs, i) / count;
    for (let i = 0; i < count; i++) add(work, i, get(costs, i) / mean / rows);
    set(combined, 3 * row, mean);
  }
  for (let row = 0; row < rows; row++) {
    const cells = slot(table, row * (count + 2));
    let rawVariance: f64 = 0;
    let ownVariance: f64 = 0;
    for (let i = 0; i < count; i++) {
      const share = get(cells, 2 + i) / get(combined, 3 * row);
      const residual = share / get(work, i) - 1;
      rawVariance += ((share - 1) * (share - 1)) / (count - 1);
      ownVariance += (residual * residual) / (count - 1);
    }
    const own = get(cells, 0);
    const spread = get(cells, 1);
    // Where no spread is assumed, as in fixed mode, the interval is Student's own.
    const assumed = spread > 0 ? spread * spread + (own * own) / (OWN_QUANTILE * OWN_QUANTILE) : 0;
    // A row is part of its column's mean, which hides that share of its variance.
    const variance = rows > 1 ? (ownVariance * rows) / (rows - 1) : rawVariance;
    set(combined, 3 * row + 1, marginOf(variance, assumed, own, count));
    set(combined, 3 * row + 2, marginOf(rawVariance, assumed, own, count));
  }
}
