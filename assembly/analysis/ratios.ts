// Intervals for the ratios of many points at once, on logarithms, with Bonferroni's correction.
//
// A few processes say little about the spread between processes, so each point's own variance is drawn towards that
// of the typical point, as in the moderated t statistic (Smyth, 2004).
import { get, set, slot } from '../scratch';
import { selectRank } from '../stats/select';
import { studentQuantile } from './student';

/** The spread between processes that is assumed for a side measured in one: compiler luck, memory layout, clock speed. */
const ASSUMED_SPREAD = 0.025;

/** Processes of one run follow each other within seconds. This much more is assumed between two runs. */
const SPREAD_BETWEEN_RUNS = 0.015;

/** The spread assumed of a single sample, which shows none of its own. */
const SINGLE_SAMPLE_SPREAD = 0.1;

/** The degrees of freedom where most of the variance is assumed, and the most that other points lend to one. */
const SINGLE_PROCESS_DEGREES: f64 = 60;
const LENT_DEGREES: f64 = 16;

// A side of a row is: its estimate, its relative margin (NaN for none), its count of processes, and their estimates.
function processCount(side: usize): i32 {
  return get(side, 2) as i32;
}

function nextSide(side: usize): usize {
  return slot(side, 3 + processCount(side));
}

/** The variance of the logarithms of a side's processes, each divided by its partner where a side is given for that. */
function logVariance(side: usize, partner: usize): f64 {
  const count = processCount(side);
  let mean: f64 = 0;
  let squares: f64 = 0;
  for (let i = 0; i < count; i++) {
    const value = Math.log(get(side, 3 + i) / (partner ? get(partner, 3 + i) : 1));
    const deviation = value - mean;
    mean += deviation / (i + 1);
    squares += deviation * (value - mean);
  }
  return squares / (count - 1);
}

function ownVariance(side: usize): f64 {
  const error = isNaN(get(side, 1)) ? SINGLE_SAMPLE_SPREAD : Math.log(1 + get(side, 1)) / 2.2;
  return error * error;
}

/** The variance of a row's log ratio as its processes show it; NaN where a side has only one. */
function observedVariance(before: usize, paired: bool): f64 {
  const after = nextSide(before);
  if (processCount(before) < 2 || processCount(after) < 2) return NaN;
  if (paired && processCount(before) === processCount(after)) return logVariance(after, before) / processCount(after);
  return logVariance(before, 0) / processCount(before) + logVariance(after, 0) / processCount(after);
}

function intervalFactor(confidence: f64, degrees: f64, variance: f64): f64 {
  return Math.exp(min(studentQuantile(confidence, degrees) * sqrt(variance), 100));
}

/**
 * Writes three numbers for each row of two sides: their ratio, the factor that makes its interval, and the factor
 * for this row alone with nothing assumed.
 * `paired` says that the sides' processes took turns, one of each side. `work` needs a slot a row.
 */
export function compareRatios(sides: usize, rows: i32, paired: bool, ratios: usize, work: usize): void {
  let observed = 0;
  for (let row = 0, side = sides; row < rows; row++, side = nextSide(nextSide(side))) {
    const variance = observedVariance(side, paired);
    if (!isNaN(variance)) set(work, observed++, variance);
  }
  // With few degrees of freedom the mean of a variance lies near its 65th percentile, which outliers do not move.
  const typicalRank = (observed * 0.65) as i32;
  selectRank(work, 0, observed, typicalRank);

  const confidence = 1 - 0.05 / rows;
  for (let row = 0, before = sides; row < rows; row++, before = nextSide(nextSide(before))) {
    const after = nextSide(before);
    let variance = observedVariance(before, paired);
    let degrees = SINGLE_PROCESS_DEGREES;
    let assumed = paired ? 0 : SPREAD_BETWEEN_RUNS;
    if (isNaN(variance)) {
      variance = ownVariance(before) + ownVariance(after);
      assumed = ASSUMED_SPREAD;
    } else {
      const own = (min(processCount(before), processCount(after)) - 1) as f64;
      const lent = min(own * (observed - 1), LENT_DEGREES);
      degrees = own + lent;
      // A point that varies more than the typical one is believed; one that varies less may just have been lucky.
      variance = max(variance, (own * variance + lent * get(work, typicalRank)) / degrees);
    }
    const ratio = get(after, 0) / get(before, 0);
    set(ratios, 3 * row, ratio);
    set(ratios, 3 * row + 1, intervalFactor(confidence, degrees, variance + 2 * assumed * assumed));
    set(ratios, 3 * row + 2, intervalFactor(0.95, degrees, variance));
  }
}
