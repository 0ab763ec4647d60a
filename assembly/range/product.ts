// In a Cartesian product an axis holds each of its values for `run` vectors in a row, where `run` is the product of
// the lengths of the axes after it. Positions reach 2^53, so they are divided as 64-bit integers.
import { get } from '../scratch';

/** Which of its `length` values an axis has in vector number `position`. */
export function coordinateAt(position: f64, run: f64, length: f64): f64 {
  return (((position as u64) / (run as u64)) % (length as u64)) as f64;
}

function repeat(first: usize, stride: usize, times: i32, value: f64): void {
  let target = first;
  const end = first + stride * times;
  for (const last = first + stride * (times & ~3); target < last; target += stride << 2) {
    store<f64>(target, value);
    store<f64>(target + stride, value);
    store<f64>(target + (stride << 1), value);
    store<f64>(target + stride * 3, value);
  }
  for (; target < end; target += stride) store<f64>(target, value);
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
  if (run === 1) {
    const rounds = count / valueCount;
    const extra = count - rounds * valueCount;
    for (let i = 0; i < valueCount; i++)
      repeat(column + stride * i, stride * valueCount, rounds + i32(i < extra), get(values, i));
    return;
  }
  let held = min(run - (((position as u64) % (run as u64)) as f64), count as f64) as i32;
  const longest = min(run, count as f64) as i32;
  for (let done = 0, next = 0; done < count; done += held, held = min(longest, count - done)) {
    repeat(column + stride * done, stride, held, get(values, next));
    next = next + 1 === valueCount ? 0 : next + 1;
  }
}
