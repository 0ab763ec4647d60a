// Where a function's warm-up ends, by Page's cumulative sum (1954): each turn adds its evidence for being warm-up or
// takes some away, and the warm-up ends where the sum is greatest. A late slow turn or two cannot move that far.
import { get, total } from '../scratch';
import { meanCost } from './estimate';

/** A turn is slow at this many times the usual step from one turn to the next, so that a noisy machine makes none. */
const NOISE_STEPS: f64 = 7;

/** The compiler's threads take more than this share of the time while there is much to compile, and a tenth of it after. */
const BUSY_SHARE = 0.18;

/**
 * The collector's threads and the function's own may be busy for ever. So busy threads count only while the cost is
 * this many times its last, and afterwards for a time that grows with the square of that time: 4 ms after a tight
 * loop's 1 ms, and up to the limit after a library's 15.
 */
const FAR_SLOWER: f64 = 2;
const BUSY_UNIT_NS: f64 = 250e3;
const MOST_BUSY_NS: f64 = 700e6;

function costOf(elapsedNs: usize, calls: usize, turn: i32): f64 {
  return get(elapsedNs, turn) / get(calls, turn);
}

/** How many turns from the start are mostly slower than `limitNs` a call. */
function countSlow(elapsedNs: usize, calls: usize, count: i32, limitNs: f64): i32 {
  let sum = 0;
  let greatest = 0;
  let end = 0;
  for (let turn = 0; turn < count; turn++) {
    sum += costOf(elapsedNs, calls, turn) > limitNs ? 1 : -1;
    if (sum <= greatest) continue;
    greatest = sum;
    end = turn + 1;
  }
  return end;
}

/** How many turns from the start had the compiler at work, given that `slow` turns were far slower than the last. */
function countCompiling(spentNs: usize, otherNs: usize, count: i32, slow: i32): i32 {
  const slowNs = total(spentNs, 0, slow);
  const limitNs = min((slowNs * slowNs) / BUSY_UNIT_NS, MOST_BUSY_NS);
  let timeNs: f64 = 0;
  let sum: f64 = 0;
  let greatest: f64 = 0;
  let end = 0;
  for (let turn = slow; turn < count && timeNs < limitNs; turn++) {
    timeNs += get(spentNs, turn);
    sum += get(otherNs, turn) - BUSY_SHARE * get(spentNs, turn);
    if (sum <= greatest) continue;
    greatest = sum;
    end = turn + 1;
  }
  return end;
}

/**
 * How many of a point's turns were warm-up: slower than the last third by the factor `slower` and by more than noise
 * explains, or run while the compiler was still at work. `otherNs` is the CPU time of the process' other threads.
 */
export function countWarmUpTurns(
  elapsedNs: usize,
  calls: usize,
  spentNs: usize,
  otherNs: usize,
  count: i32,
  slower: f64,
): i32 {
  let steps: f64 = 0;
  const from = (2 * count) / 3;
  for (let turn = from + 1; turn < count; turn++) {
    const before = costOf(elapsedNs, calls, turn - 1);
    const after = costOf(elapsedNs, calls, turn);
    if (before + after > 0) steps += (2 * abs(after - before)) / (before + after) / (count - from - 1);
  }
  const costNs = meanCost(elapsedNs, calls, from, count);
  const slow = countSlow(elapsedNs, calls, count, costNs * max(slower, 1 + NOISE_STEPS * steps));
  const compiling = countCompiling(spentNs, otherNs, count, countSlow(elapsedNs, calls, count, costNs * FAR_SLOWER));
  return max(slow, compiling);
}

/** A machine changes speed in steps. A cost that falls through this many parts in a row, each by this much, is warming up. */
const FALLING_PARTS = 5;
const LEAST_FALL = 0.975;

/** Whether the cost fell all through the later half of a point's turns. */
export function isStillFalling(elapsedNs: usize, calls: usize, count: i32): bool {
  const size = count / 2 / FALLING_PARTS;
  let earlierNs = Infinity;
  for (let from = count - size * FALLING_PARTS; size > 0 && from < count; from += size) {
    const partNs = meanCost(elapsedNs, calls, from, from + size);
    if (!(partNs < earlierNs * LEAST_FALL)) return false;
    earlierNs = partNs;
  }
  return size > 0;
}
