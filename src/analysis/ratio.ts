import type { Wall } from '../result/result.js';
import { marginOf, ratioMarginOf } from '../stats/estimate.js';
import { ratioFactor } from '../wasm/analysis.js';

/** One time over another. */
export interface Ratio {
  estimate: number;
  /** Its 95% interval; null where either time has none. */
  interval: [number, number] | null;
}

/** Times this far apart are ranked however few samples they rest on. */
const BEYOND_DOUBT = 500;

/** Bad luck can make one sample this many times as long, by a shared core, and add this much, by a compiler or another process. */
const LUCK_FACTOR = 2.25;
const LUCK_NS = 20e6;

/** An interval from fewer samples than this, and wider than this, says more of their count than of the function. */
const FEW_SAMPLES = 5;
const WIDE_MARGIN = 0.3;

/** The relative half-width that stands in for the interval of a single sample. */
export function luckMargin(costNs: number): number {
  return LUCK_FACTOR - 1 + LUCK_NS / costNs;
}

/** Whether every sample of `wall` is longer than bad luck could have made any of `base`. */
export function isBeyondLuck(wall: Wall, base: Wall): boolean {
  return wall.min > base.max * (1 + luckMargin(base.max));
}

/** Whether a time rests on too few samples to tell much. */
export function hasFewSamples(wall: Wall): boolean {
  return !wall.interval || (wall.count < FEW_SAMPLES && marginOf(wall) > WIDE_MARGIN);
}

/** The ratio of two rivals' times. Their margins for a ratio leave out what rivals share, so their errors are independent. */
export function ratioOf(wall: Wall, base: Wall): Ratio {
  const estimate = wall.estimate / base.estimate;
  const factor = ratioFactor(ratioMarginOf(wall), ratioMarginOf(base));
  return { estimate, interval: factor >= 1 ? [estimate / factor, estimate * factor] : null };
}

/** 1 where `wall` is surely slower than `base`, -1 where it is surely faster, and 0 where that is not known. */
export function orderOf(wall: Wall, base: Wall): -1 | 0 | 1 {
  const isSlower = (one: Wall, other: Wall): boolean => {
    const { estimate, interval } = ratioOf(one, other);
    const areFew = hasFewSamples(one) || hasFewSamples(other);
    return (interval?.[0] ?? 0) > 1 || estimate > BEYOND_DOUBT || (areFew && isBeyondLuck(one, other));
  };
  return isSlower(wall, base) ? 1 : isSlower(base, wall) ? -1 : 0;
}
