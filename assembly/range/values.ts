import { get, set } from '../scratch';
import { COUNT, DIVISOR, FIRST, LAST, STRIDE } from './plan';

/** Writes `count` values of a planned range from index `from`, wrapping at its end. */
export function fillRange(plan: usize, from: f64, count: i32, values: usize): void {
  const lastIndex = get(plan, COUNT) - 1;
  const first = get(plan, FIRST);
  const stride = get(plan, STRIDE);
  const divisor = get(plan, DIVISOR);
  let index = from;
  for (let i = 0; i < count; i++) {
    const value = index === lastIndex ? get(plan, LAST) : (first + index * stride) / divisor;
    // Adding zero turns -0 into 0.
    set(values, i, value + 0);
    index = index === lastIndex ? 0 : index + 1;
  }
}
