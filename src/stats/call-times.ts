import type { Histogram, Point, Summary } from '../result/result.js';
import { histogramOf, quantilesOf } from '../wasm/histogram.js';
import { sum } from './sum.js';
import { summarizeOwn } from './summarize.js';

/** What is known of some single calls. The extremes and moments are exact; quantiles are at worst the histogram's. */
export interface Distribution {
  summary: Summary;
  histogram: Histogram;
}

/** Up to this many calls, 8 MB of them, are kept as they are, so that their quantiles are exact. */
const MOST_KEPT = 1_048_576;

/** Rounding a bin's mean to this many digits keeps a saved result short, and is lost in the width of the bin. */
const BIN_DIGITS = 5;

/** The distribution of one or more times. */
export function distributionOf(timesNs: ArrayLike<number>): Distribution {
  return { summary: summarizeOwn(timesNs), histogram: histogramOf(timesNs) };
}

/** The distribution of all the calls of several, such as those of several processes. */
export function joinDistributions(parts: Distribution[]): Distribution {
  if (parts.length === 1) return parts[0];
  const bins = parts.flatMap((part) => part.histogram);
  const histogram = histogramOf(
    bins.map(([ns]) => ns),
    bins.map(([, calls]) => calls),
  );
  const summaries = parts.map((part) => part.summary);
  const total = (term: (one: Summary) => number) => sum(summaries.map(term));
  const count = total((one) => one.count);
  const mean = total((one) => one.mean * one.count) / count;
  const squares = total((one) => (one.sd ?? 0) ** 2 * (one.count - 1) + (one.mean - mean) ** 2 * one.count);
  const [min, max] = [Math.min(...summaries.map((one) => one.min)), Math.max(...summaries.map((one) => one.max))];
  const [median, p25, p75, p99] = quantilesWithin(histogram, [0.5, 0.25, 0.75, 0.99], { min, max });
  const sd = count > 1 ? Math.sqrt(squares / (count - 1)) : null;
  return { summary: { count, mean, sd, min, max, median, p25, p75, p99 }, histogram };
}

/** Rounding must not carry a quantile past the extremes. */
function quantilesWithin(histogram: Histogram, fractions: number[], { min, max }: Pick<Summary, 'min' | 'max'>) {
  return quantilesOf(histogram, fractions).map((ns) => Math.min(Math.max(ns, min), max));
}

function rounded(histogram: Histogram): Histogram {
  return histogram.map(([ns, calls]) => [Number(ns.toPrecision(BIN_DIGITS)), calls]);
}

/** A point with the percentiles of some of its calls. */
export function withLatency(point: Point, { summary, histogram }: Distribution): Point {
  const [p50, p90, p95, p99, p999] = quantilesWithin(histogram, [0.5, 0.9, 0.95, 0.99, 0.999], summary);
  const latency = { count: summary.count, p50, p90, p95, p99, p999, max: summary.max };
  return { ...point, latency, histogram: rounded(histogram) };
}

/** A point whose statistics are those of all its calls, in place of those of its samples. */
export function withCallStatistics(point: Point, { summary, histogram }: Distribution): Point {
  return { ...point, wall: point.wall && { ...point.wall, ...summary }, histogram: rounded(histogram) };
}

/** The times of single calls, in bounded memory. When its room is full they are folded into a histogram. */
export class CallTimes {
  /** How many calls were added. */
  count = 0;
  readonly #kept: Float64Array;
  #filled = 0;
  #folded: Distribution[] = [];

  /** All the room is taken at once, so that adding a call allocates nothing that a memory probe would see. */
  constructor(room: number) {
    this.#kept = new Float64Array(Math.min(room, MOST_KEPT));
  }

  add(ns: number): void {
    if (this.#filled === this.#kept.length) {
      this.#folded = [this.describe()];
      this.#filled = 0;
    }
    this.#kept[this.#filled++] = ns;
    this.count++;
  }

  /** Describes all the calls so far, of which there must be one. */
  describe(): Distribution {
    return joinDistributions([...this.#folded, distributionOf(this.#kept.subarray(0, this.#filled))]);
  }
}
