// In a Cartesian product an axis holds each of its values for `run` vectors in a row, where `run` is the product of
// the lengths of the axes after it. Positions reach 2^53, so they are divided as 64-bit integers.
import { get } from '../scratch';

/** Which of its `length` values an axis has in vector number `position`. */
export function coordinateAt(position: f64, run: f64, length: f64): f64 {
  return (((position as u64) / (run as u64)) % (length as u64)) as f64;
}

/**
 * Writes one axis into `count` vectors, starting with vector number `position`.
 * `values` starts with the axis' value in that vector, and is used round and round.
 */
export function spreadAxis(
  values: usize,
  valueCount: i32,
  position: f64,
  run: f64,
  column: usize,
  dimensions: i32,
  count: i32,
): void {
  const stride = (dimensions as usize) << 3;
  let target = column;
  if (run === 1) {
    const end = column + stride * count;
    while (target < end) {
      const stop = min(end, target + stride * valueCount);
      for (let source = values; target < stop; target += stride, source += 8) store<f64>(target, load<f64>(source));
    }
    return;
  }
  let held = run - (((position as u64) % (run as u64)) as f64);
  for (let left = count, next = 0; left > 0; held = run) {
    const value = get(values, next);
    let repeats = min(held, left as f64) as i32;
    left -= repeats;
    for (; repeats >= 4; repeats -= 4, target += stride << 2) {
      store<f64>(target, value);
      store<f64>(target + stride, value);
      store<f64>(target + (stride << 1), value);
      store<f64>(target + stride * 3, value);
    }
    for (; repeats > 0; repeats--, target += stride) store<f64>(target, value);
    next = next + 1 === valueCount ? 0 : next + 1;
  }
}
