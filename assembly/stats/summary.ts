import { get, set, slot } from '../scratch';
import { selectRank, smallest } from './select';

/** Sums are taken in blocks of this many values, so that rounding errors do not grow with the count. */
const BLOCK = 1024;

function laneSum(lanes: v128): f64 {
  return f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1);
}

// What the last `scan` found: sums of scaled deviations and of their squares, and the extremes.
let sum: f64 = 0;
let squares: f64 = 0;
let least: f64 = 0;
let most: f64 = 0;

/** One pass over the values. An odd count is padded with `centre`, which changes neither sum. */
function scan(values: usize, count: i32, centre: f64, scale: f64): void {
  set(values, count, centre);
  const scales = f64x2.splat(scale);
  const centres = f64x2.splat(centre * scale);
  let lows = f64x2.splat(centre);
  let highs = lows;
  sum = 0;
  squares = 0;
  for (let block = 0; block < count; block += BLOCK) {
    let sums = f64x2.splat(0);
    let squareSums = sums;
    for (let at = slot(values, block), end = slot(values, min(count, block + BLOCK)); at < end; at += 16) {
      const pair = v128.load(at);
      const deviations = f64x2.sub(f64x2.mul(pair, scales), centres);
      sums = f64x2.add(sums, deviations);
      squareSums = f64x2.add(squareSums, f64x2.mul(deviations, deviations));
      lows = f64x2.pmin(lows, pair);
      highs = f64x2.pmax(highs, pair);
    }
    sum += laneSum(sums);
    squares += laneSum(squareSums);
  }
  least = min(f64x2.extract_lane(lows, 0), f64x2.extract_lane(lows, 1));
  most = max(f64x2.extract_lane(highs, 0), f64x2.extract_lane(highs, 1));
}

function rankOf(count: i32, fraction: f64): i32 {
  return (fraction * (count - 1)) as i32;
}

/** A quantile by linear interpolation. `values[from, to)` holds its rank, and `values[to]`, if any, is in place. */
function quantile(values: usize, count: i32, from: i32, to: i32, fraction: f64): f64 {
  const rank = rankOf(count, fraction);
  if (rank >= from && rank < to) selectRank(values, from, to, rank);
  const below = get(values, rank);
  const weight = fraction * (count - 1) - rank;
  if (weight === 0) return below;
  const above = smallest(values, rank + 1, min(to + 1, count));
  return 2 * (below / 2 + weight * (above / 2 - below / 2));
}

/**
 * Writes mean, sd, min, max, median, p25, p75 and p99. Reorders the values, and needs one free slot after them.
 * Returns false where a value is not finite.
 */
export function summarize(values: usize, count: i32, summary: usize): bool {
  const middle = rankOf(count, 0.5);
  const first = get(values, 0);
  let scale: f64 = 1;
  scan(values, count, first, scale);
  const size = max(abs(least), abs(most));
  // Squares of very large or very small values leave the range of an f64; a power of two scales them exactly.
  if (size > 1e140 || size < 1e-140) {
    scale = reinterpret<f64>(((size > 1 ? 423 : 1623) as u64) << 52);
    scan(values, count, first, scale);
  }
  if (!isFinite(sum)) return false;
  set(summary, 2, least);
  set(summary, 3, most);

  // The corrected two-pass algorithm (Chan, Golub and LeVeque, 1983), which a large offset does not disturb.
  const centre = (first * scale + sum / count) / scale;
  scan(values, count, centre, scale);
  set(summary, 0, centre + sum / count / scale);
  set(summary, 1, sqrt(max(0, squares - (sum * sum) / count) / max(count - 1, 1)) / scale);

  set(summary, 4, quantile(values, count, 0, count, 0.5));
  set(summary, 5, quantile(values, count, 0, rankOf(count, 0.25) < middle ? middle : count, 0.25));
  set(summary, 6, quantile(values, count, middle + 1, count, 0.75));
  set(summary, 7, quantile(values, count, rankOf(count, 0.75) + 1, count, 0.99));
  return true;
}
