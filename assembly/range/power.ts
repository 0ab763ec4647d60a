// Powers in double-double arithmetic (Dekker, 1971): a number is the unevaluated sum of a high and a low part.
// A library `pow` may be off in the last bit, and then 10 ** -5 is not the 0.00001 that a person means.
import { get, set } from '../scratch';
import { decimalScale } from './decimal';

/** Roots are taken until they are this close to 1, where a short binomial series is exact enough. */
const NEAR_ONE = 0.001;
const SERIES_TERMS = 7;

/** The low part of the last result. */
let low: f64 = 0;

function upperHalf(value: f64): f64 {
  const spread = value * 134217729;
  return spread - (spread - value);
}

/** What rounding takes from `a * b`; 0 next to the top of the f64 range, where that cannot be told. */
function productError(a: f64, b: f64): f64 {
  const a1 = upperHalf(a);
  const b1 = upperHalf(b);
  const error = a1 * b1 - a * b + a1 * (b - b1) + (a - a1) * b1 + (a - a1) * (b - b1);
  return isFinite(error) ? error : 0;
}

function sum(large: f64, small: f64): f64 {
  const high = large + small;
  low = small - (high - large);
  return high;
}

function product(a: f64, aLow: f64, b: f64, bLow: f64): f64 {
  return sum(a * b, productError(a, b) + a * bLow + aLow * b);
}

/** The correction that makes `a * b` equal to `target`, as a share of `b`. */
function shortfall(target: f64, a: f64, b: f64): f64 {
  return (target - a * b - productError(a, b)) / b;
}

/** `base ** exponent` for a positive base, read as the decimal that it prints as. Not finite where it overflows. */
function power(base: f64, exponent: f64): f64 {
  const scale = max(decimalScale(base, base), 1);
  const whole = scale > 1 ? nearest(base * scale) : base;
  const numerator = exponent < 0 ? scale : whole;
  const denominator = exponent < 0 ? whole : scale;
  let root = numerator / denominator;
  let rootLow = shortfall(numerator, root, denominator);
  let result: f64 = 1;
  let resultLow: f64 = 0;

  // Each bit of the exponent's whole part stands for a square, and each of its fraction for a square root.
  for (let bits = floor(abs(exponent)), square = root, squareLow = rootLow; bits > 0; bits = floor(bits / 2)) {
    if (bits / 2 !== floor(bits / 2)) {
      result = product(result, resultLow, square, squareLow);
      resultLow = low;
    }
    square = product(square, squareLow, square, squareLow);
    squareLow = low;
  }
  let fraction = abs(exponent) - floor(abs(exponent));
  while (fraction > 0 && abs(root - 1) > NEAR_ONE && isFinite(root)) {
    const rough = sqrt(root);
    root = sum(rough, (shortfall(root, rough, rough) + rootLow / rough) / 2);
    rootLow = low;
    fraction *= 2;
    if (fraction >= 1) {
      fraction -= 1;
      result = product(result, resultLow, root, rootLow);
      resultLow = low;
    }
  }
  let series: f64 = 0;
  for (let k = SERIES_TERMS; k > 0 && fraction > 0; k--) {
    series = ((1 + series) * (root - 1 + rootLow) * (fraction - k + 1)) / k;
  }
  return result + (resultLow + result * series);
}

/** Replaces exponents by the powers of a base. */
export function raise(base: f64, values: usize, count: i32): void {
  for (let i = 0; i < count; i++) set(values, i, power(base, get(values, i)));
}
