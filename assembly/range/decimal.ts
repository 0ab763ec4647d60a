/** Whole numbers up to here, and their sums and products that stay below it, are exact. */
export const EXACT_LIMIT: f64 = 9007199254740992;

/** A number that needs more than 15 digits is the result of arithmetic, not a decimal that someone typed. */
const TYPED_LIMIT: f64 = 1e15;

function becomesWhole(value: f64, scale: f64): bool {
  const whole = nearest(value * scale);
  return whole / scale === value && (scale === 1 || abs(whole) < TYPED_LIMIT);
}

/** The smallest power of ten that makes both numbers whole, or 0. 10^22 is the last one that an f64 holds exactly. */
export function decimalScale(a: f64, b: f64): f64 {
  for (let scale: f64 = 1; scale <= 1e22; scale *= 10) {
    if (becomesWhole(a, scale) && becomesWhole(b, scale)) return scale;
  }
  return 0;
}
