// A log-linear histogram, as in HdrHistogram: each doubling of time is cut into equal bins, which are the leading bits
// of a float. A bin keeps its calls' mean, not its edge. That mean falls in the same bin again, so histograms merge by
// being binned together, and calls that all took one time are given exactly that time.
import { add, get, set, slot } from '../scratch';

/** 128 bins a doubling, so that each spans less than 0.8%. */
const BIN_BITS: u64 = 7;

/** From 1 ns to 52 days; the first and last bins take what lies beyond. */
const BINS = 52 << 7;

function binOf(ns: f64): i32 {
  const leading = (reinterpret<u64>(max(ns, 1)) - reinterpret<u64>(1.0)) >> (52 - BIN_BITS);
  return min(leading as i32, BINS - 1);
}

/** The slots that `binTimes` needs for its table. */
export function histogramSlots(): i32 {
  return 2 * BINS;
}

/**
 * Bins times, each of which stands for as many calls as `weights` says, or for one where that is 0. Leaves a pair of
 * mean time and calls in `table` for each bin that has any, ascending, and returns how many there are.
 */
export function binTimes(times: usize, weights: usize, count: i32, table: usize): i32 {
  memory.fill(table, 0, slot(0, 2 * BINS));
  for (let i = 0; i < count; i++) {
    const ns = get(times, i);
    const calls = weights ? get(weights, i) : 1;
    add(table, 2 * binOf(ns), ns * calls);
    add(table, 2 * binOf(ns) + 1, calls);
  }
  let filled = 0;
  for (let bin = 0; bin < BINS; bin++) {
    const calls = get(table, 2 * bin + 1);
    if (calls === 0) continue;
    set(table, 2 * filled, get(table, 2 * bin) / calls);
    set(table, 2 * filled++ + 1, calls);
  }
  return filled;
}

function timeAtRank(pairs: usize, count: i32, rank: f64): f64 {
  let bin = 0;
  for (let below = get(pairs, 1); below <= rank && bin < count - 1; below += get(pairs, 2 * bin + 1)) bin++;
  return get(pairs, 2 * bin);
}

/** A quantile of the calls in `binTimes`' pairs, interpolated between ranks as `summarize` does. */
export function binnedQuantile(pairs: usize, count: i32, fraction: f64): f64 {
  let calls: f64 = 0;
  for (let bin = 0; bin < count; bin++) calls += get(pairs, 2 * bin + 1);
  const place = fraction * (calls - 1);
  const rank = floor(place);
  const below = timeAtRank(pairs, count, rank);
  return below + (place - rank) * (timeAtRank(pairs, count, rank + 1) - below);
}
