// Every range is five numbers. Value i is (first + i * stride) / divisor, except for the last, which is stored.
// Where the bounds are decimals, first and stride are whole, so the one division is the only rounding.
import { set } from '../scratch';
import { decimalScale, EXACT_LIMIT } from './decimal';

export const COUNT = 0;
export const FIRST = 1;
export const STRIDE = 2;
export const DIVISOR = 3;
export const LAST = 4;

function writePlan(plan: usize, count: f64, first: f64, stride: f64, divisor: f64, last: f64): void {
  set(plan, COUNT, count);
  set(plan, FIRST, first);
  set(plan, STRIDE, stride);
  set(plan, DIVISOR, divisor);
  set(plan, LAST, last);
}

/** Bounds so far apart that their difference overflows are halved, which is exact. */
function overflowScale(start: f64, end: f64): f64 {
  return abs(end - start) === Infinity ? 0.5 : 1;
}

/** Plans `start, start + step, ...` up to `end`. The count is 0 where the step points away from the end. */
export function planStepped(plan: usize, start: f64, end: f64, step: f64, includesEnd: bool): void {
  let divisor = decimalScale(start, step);
  const decimal = divisor !== 0 && max(abs(start), abs(end)) * divisor <= EXACT_LIMIT;
  if (!decimal) divisor = overflowScale(start, end);
  const first = decimal ? nearest(start * divisor) : start * divisor;
  const stride = decimal ? nearest(step * divisor) : step * divisor;

  const steps = nearest((end * divisor - first) / stride);
  const closest = (first + steps * stride) / divisor;
  // An end that was itself computed, such as 0.7 * 3, still counts as reached.
  const tolerance = min(max(abs(start), abs(end)) * 4 * f64.EPSILON, abs(step) * 1e-6);
  const reached = abs(closest - end) <= tolerance;
  const included = reached ? includesEnd : closest < end === step > 0;
  const count = max(0, included ? steps + 1 : steps);
  const last = reached && included && !decimal ? end : (first + (count - 1) * stride) / divisor;
  writePlan(plan, count, first, stride, divisor, last);
}

/** Plans `count` evenly spaced values from `start` to `stop`. */
export function planSpaced(plan: usize, start: f64, stop: f64, count: f64): void {
  const gaps = max(count - 1, 1);
  const last = count > 1 ? stop : start;
  const scale = decimalScale(start, stop);
  if (scale !== 0 && max(abs(start) + abs(stop), 1) * scale * gaps <= EXACT_LIMIT) {
    const first = nearest(start * scale);
    writePlan(plan, count, first * gaps, nearest(stop * scale) - first, scale * gaps, last);
  } else {
    const shrink = overflowScale(start, stop);
    writePlan(plan, count, start * shrink, (stop * shrink - start * shrink) / gaps, shrink, last);
  }
}
