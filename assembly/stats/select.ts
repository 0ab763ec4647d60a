// Quickselect (Hoare, 1961) for several ranks at once. The partition has no branch to mispredict, pivots come from
// random positions so that sorted input is no special case, and values equal to a pivot are set aside together.
import { randomBelow } from '../random';
import { get, set, slot } from '../scratch';

/** Below this many values, insertion sort beats partitioning. */
const SMALL = 16;

/** From this many values on, a pivot is worth choosing from a sample. */
const LARGE = 1024;

function insertionSort(values: usize, from: i32, to: i32): void {
  for (let i = from + 1; i < to; i++) {
    const value = get(values, i);
    let place = i;
    for (; place > from && get(values, place - 1) > value; place--) set(values, place, get(values, place - 1));
    set(values, place, value);
  }
}

/** Moves the values below `limit` to the front, and returns where the rest begin. */
function partition(values: usize, from: i32, to: i32, limit: f64): i32 {
  let boundary = slot(values, from);
  for (let at = boundary, end = slot(values, to); at < end; at += 8) {
    const value = load<f64>(at);
    store<u64>(at, load<u64>(boundary));
    store<f64>(boundary, value);
    boundary += usize(value < limit) << 3;
  }
  return ((boundary - values) >> 3) as i32;
}

function nextUp(value: f64): f64 {
  return value === 0 ? f64.MIN_VALUE : reinterpret<f64>(reinterpret<i64>(value) + (value > 0 ? 1 : -1));
}

/** A value whose rank is close to `rank`, a little to the middle, so that the part left to search is the small one. */
function choosePivot(values: usize, from: i32, to: i32, rank: i32): f64 {
  const count = to - from;
  const sampled = count < LARGE ? 3 : (sqrt(count as f64) as i32);
  for (let i = 0; i < sampled; i++) {
    const other = from + i + randomBelow(to, from + i, count - i);
    const value = get(values, other);
    set(values, other, get(values, from + i));
    set(values, from + i, value);
  }
  let place = 1;
  if (count >= LARGE) {
    const margin = sqrt(sampled as f64);
    const share = ((rank - from) as f64) / (count as f64);
    place = (share * sampled + (share < 0.5 ? margin : -margin)) as i32;
  }
  selectRank(values, from, from + sampled, from + place);
  return get(values, from + place);
}

/** Reorders `values[from, to)` so that `values[rank]` is in its sorted place, with nothing larger before it. */
export function selectRank(values: usize, from: i32, to: i32, rank: i32): void {
  let low = from;
  let high = to;
  while (high - low > SMALL) {
    const pivot = choosePivot(values, low, high, rank);
    const below = partition(values, low, high, pivot);
    if (rank < below) high = below;
    else if (below > low) low = below;
    else {
      // The pivot is the smallest value, so it is probably tied: step over all its equals.
      low = partition(values, low, high, nextUp(pivot));
      if (rank < low) return;
    }
  }
  insertionSort(values, low, high);
}

/** The smallest of `values[from, to)`. */
export function smallest(values: usize, from: i32, to: i32): f64 {
  let lanes = f64x2.splat(get(values, to - 1));
  for (let i = from; i + 1 < to; i += 2) lanes = f64x2.pmin(lanes, v128.load(slot(values, i)));
  return min(f64x2.extract_lane(lanes, 0), f64x2.extract_lane(lanes, 1));
}
