// Whole powers in double-double arithmetic (Dekker, 1971). A library `pow` may be off in the last bit, and then
// 10 ** -5 is not the 0.00001 that a person means.
import { decimalScale } from './decimal';

// The running result, as an unevaluated sum. Every use starts by setting both parts.
let high: f64 = 0;
let low: f64 = 0;

function upperHalf(value: f64): f64 {
  const spread = value * 134217729;
  return spread - (spread - value);
}

/** What rounding takes from `a * b`. */
function productError(a: f64, b: f64): f64 {
  const a1 = upperHalf(a);
  const b1 = upperHalf(b);
  return a1 * b1 - a * b + a1 * (b - b1) + (a - a1) * b1 + (a - a1) * (b - b1);
}

function multiplyBy(otherHigh: f64, otherLow: f64): void {
  const product = high * otherHigh;
  const error = productError(high, otherHigh) + high * otherLow + low * otherHigh;
  high = product + error;
  low = error - (high - product);
}

export function power(base: f64, exponent: f64): f64 {
  const rough = base ** exponent;
  const scale = decimalScale(base, base);
  // Near the ends of the f64 range the splitting overflows or loses its low part.
  if (exponent !== nearest(exponent) || abs(exponent) > 1e9 || scale === 0 || rough > 1e290 || rough < 1e-290) {
    return rough;
  }
  const whole = nearest(base * scale);
  const numerator = exponent < 0 ? scale : whole;
  const denominator = exponent < 0 ? whole : scale;
  const factorHigh = numerator / denominator;
  const factorLow = (numerator - factorHigh * denominator - productError(factorHigh, denominator)) / denominator;
  const bits = abs(exponent) as i32;
  high = 1;
  low = 0;
  for (let bit = 31 - clz(bits); bit >= 0; bit--) {
    multiplyBy(high, low);
    if ((bits >> bit) & 1) multiplyBy(factorHigh, factorLow);
  }
  return high;
}
