import type { Histogram } from '../result/result.js';
import { core } from './core.js';

/** The histogram of some times, each of one call unless `calls` says how many it stands for. */
export function histogramOf(timesNs: ArrayLike<number>, calls?: number[]): Histogram {
  const { exports, scratch, address } = core();
  const [slots, count] = [exports.bins(), timesNs.length];
  const view = scratch(slots + count + (calls?.length ?? 0));
  view.set(timesNs, slots);
  view.set(calls ?? [], slots + count);
  const bins = exports.bin(address(slots), calls ? address(slots + count) : 0, count, address(0));
  return Array.from({ length: bins }, (_, bin) => [view[2 * bin], view[2 * bin + 1]]);
}

/** Quantiles of the calls in a histogram that is not empty. */
export function quantilesOf(histogram: Histogram, fractions: number[]): number[] {
  const { exports, scratch, address } = core();
  scratch(2 * histogram.length).set(histogram.flat());
  return fractions.map((fraction) => exports.rank(address(0), histogram.length, fraction));
}
