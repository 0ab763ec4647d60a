import type { Summary } from '../result/result.js';
import { summaryOf } from '../wasm/statistics.js';

/**
 * Describes samples: mean, standard deviation, extremes and quantiles, the same to the bit in every runtime.
 * Throws a `RangeError` where there is no sample or one is not a finite number.
 */
export function summarize(samples: ArrayLike<number>): Summary {
  const count = samples?.length;
  if (!(count > 0)) throw new RangeError('summarize needs at least one sample, but the samples are empty');
  // Copying into the core would quietly turn null and '1' into numbers.
  const summary = ArrayBuffer.isView(samples) || firstInvalid(samples) < 0 ? summarizeOwn(samples) : null;
  if (summary && !Number.isNaN(summary.mean)) return summary;
  const index = firstInvalid(samples);
  throw new RangeError(`samples must be finite numbers, but samples[${index}] is ${String(samples[index])}`);
}

/** As `summarize`, for our own readings, which need no checks. One that is not finite makes every figure NaN. */
export function summarizeOwn(samples: ArrayLike<number>): Summary {
  const count = samples.length;
  const [mean, sd, min, max, median, p25, p75, p99] = summaryOf(samples);
  return { count, mean, sd: count > 1 ? sd : null, min, max, median, p25, p75, p99 };
}

function firstInvalid(samples: ArrayLike<number>): number {
  for (let i = 0; i < samples.length; i++) if (!Number.isFinite(samples[i])) return i;
  return -1;
}
