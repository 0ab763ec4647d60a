import { get, set } from '../scratch';
import { COUNT, DIVISOR, FIRST, LAST, STRIDE } from './plan';
import { power } from './power';

/** Writes `count` values of a planned range from index `from`, wrapping at its end. A base makes them exponents. */
export function fillRange(plan: usize, base: f64, from: f64, count: i32, values: usize): void {
  const lastIndex = get(plan, COUNT) - 1;
  const first = get(plan, FIRST);
  const stride = get(plan, STRIDE);
  const divisor = get(plan, DIVISOR);
  let index = from;
  for (let i = 0; i < count; i++) {
    const value = index === lastIndex ? get(plan, LAST) : (first + index * stride) / divisor;
    // Adding zero turns -0 into 0.
    set(values, i, base === 0 ? value + 0 : power(base, value));
    index = index === lastIndex ? 0 : index + 1;
  }
}
