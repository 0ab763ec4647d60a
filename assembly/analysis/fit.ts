// Fits cost = constant + coefficient * model(size) by least squares on relative errors, with both terms kept
// non-negative. On absolute errors the largest size would decide alone.
import { get, set } from '../scratch';
import { studentQuantile } from '../stats/student';

/** O(1), O(log n), O(n), O(n log n), O(n^2), O(n^3) and O(2^n), in that order. */
const MODELS = 7;

/** Growth must be this certain, and raise the cost by this factor over the sizes, to be preferred to O(1). */
const GROWTH_CONFIDENCE = 0.995;
const LEAST_GROWTH = 1.15;

/** The sum of squared errors of the runner-up must be this many times the winner's for a clear choice. */
const CLEAR_LEAD = 2.0;

function growth(model: i32, size: f64): f64 {
  if (model === 0) return 0;
  if (model === 1) return max(Math.log2(size), 0);
  if (model === 2) return size;
  if (model === 3) return size * max(Math.log2(size), 0);
  if (model === 4) return size * size;
  return model === 5 ? size * size * size : Math.exp(size * Math.LN2);
}

// What the last `fitModel` found.
let constant: f64 = 0;
let coefficient: f64 = 0;

/** Returns the sum of squared logarithmic errors; NaN where the model overflows. */
function fitModel(model: i32, sizes: usize, costs: usize, count: i32): f64 {
  // Weights start from the costs and then follow the fit, so that a low outlier does not attract it.
  for (let pass = 0; pass < 3; pass++) {
    let ones: f64 = 0;
    let xs: f64 = 0;
    let xxs: f64 = 0;
    let ys: f64 = 0;
    let xys: f64 = 0;
    for (let i = 0; i < count; i++) {
      const grown = growth(model, get(sizes, i));
      const scale = pass === 0 ? get(costs, i) : constant + coefficient * grown;
      const x = grown / scale;
      const y = get(costs, i) / scale;
      ones += 1 / (scale * scale);
      xs += x / scale;
      xxs += x * x;
      ys += y / scale;
      xys += x * y;
    }
    coefficient = model === 0 ? 0 : max((ones * xys - xs * ys) / (ones * xxs - xs * xs), 0);
    constant = (ys - coefficient * xs) / ones;
    if (constant < 0) {
      constant = 0;
      coefficient = xys / xxs;
    }
  }
  let squares: f64 = 0;
  for (let i = 0; i < count; i++) {
    const error = Math.log((constant + coefficient * growth(model, get(sizes, i))) / get(costs, i));
    squares += error * error;
  }
  return squares;
}

/** The slope of log cost against log size. */
function exponent(sizes: usize, costs: usize, count: i32): f64 {
  let meanLog: f64 = 0;
  for (let i = 0; i < count; i++) meanLog += Math.log(get(sizes, i)) / count;
  let products: f64 = 0;
  let squares: f64 = 0;
  for (let i = 0; i < count; i++) {
    const x = Math.log(get(sizes, i)) - meanLog;
    products += x * Math.log(get(costs, i) / get(costs, 0));
    squares += x * x;
  }
  return squares > 1e-20 ? products / squares : 0;
}

/**
 * Chooses a model for positive sizes (ascending) and costs. Writes the model, its constant, coefficient and root mean
 * square error, the exponent, and a rival model that fits about as well (-1 for none).
 */
export function fitModels(sizes: usize, costs: usize, count: i32, fit: usize): void {
  let best = 0;
  let rival = -1;
  let bestSquares: f64 = Infinity;
  let rivalSquares: f64 = Infinity;
  for (let model = 1; model < MODELS; model++) {
    const squares = fitModel(model, sizes, costs, count);
    if (squares < bestSquares) {
      rival = best;
      rivalSquares = bestSquares;
      best = model;
      bestSquares = squares;
    } else if (squares < rivalSquares) {
      rival = model;
      rivalSquares = squares;
    }
  }

  // Every model contains O(1) and so fits at least as well: an F test says whether by more than chance.
  const flatSquares = fitModel(0, sizes, costs, count);
  const quantile = studentQuantile(GROWTH_CONFIDENCE, count - 2);
  const certain = (flatSquares - bestSquares) * max(count - 2, 1) > quantile * quantile * bestSquares;
  fitModel(best, sizes, costs, count);
  const first = constant + coefficient * growth(best, get(sizes, 0));
  const rise = (constant + coefficient * growth(best, get(sizes, count - 1))) / first;
  // A doubling is never called constant, however ragged: the fit is then reported with its large error.
  if (!(rise >= 2 || (certain && rise >= LEAST_GROWTH))) {
    rival = rise >= 1.3 ? best : -1;
    best = 0;
  } else if (rivalSquares > bestSquares * CLEAR_LEAD + 1e-12) rival = -1;

  set(fit, 3, sqrt(fitModel(best, sizes, costs, count) / count));
  set(fit, 0, best);
  set(fit, 1, constant);
  set(fit, 2, coefficient);
  set(fit, 4, exponent(sizes, costs, count));
  set(fit, 5, rival);
}
