import type { Wall } from '../result/result.js';
import { ratioMarginOf } from '../stats/estimate.js';
import { ratioFactor } from '../wasm/analysis.js';

/** One time over another. */
export interface Ratio {
  estimate: number;
  /** Its 95% interval; null where either time has none. */
  interval: [number, number] | null;
}

/** Times this far apart differ however few samples they rest on: no noise that a machine makes is as large. */
const BEYOND_DOUBT = 500;

/** The ratio of two rivals' times. Their margins for a ratio leave out what rivals share, so their errors are independent. */
export function ratioOf(wall: Wall, base: Wall): Ratio {
  const estimate = wall.estimate / base.estimate;
  const factor = ratioFactor(ratioMarginOf(wall), ratioMarginOf(base));
  return { estimate, interval: factor >= 1 ? [estimate / factor, estimate * factor] : null };
}

/** 1 where `wall` is surely slower than `base`, -1 where it is surely faster, and 0 where it is too close to call. */
export function orderOf(wall: Wall, base: Wall): -1 | 0 | 1 {
  const { estimate, interval } = ratioOf(wall, base);
  const [low, high] = interval ?? [0, Number.POSITIVE_INFINITY];
  if (low > 1 || estimate > BEYOND_DOUBT) return 1;
  return high < 1 || estimate < 1 / BEYOND_DOUBT ? -1 : 0;
}
