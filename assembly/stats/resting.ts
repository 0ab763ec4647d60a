// The load that the probe reads while the core is ours: the lowest sharp peak among its readings. A neighbour's work
// varies from one microsecond to the next, and so spreads them out.
import { total } from '../scratch';

/** In bins of half a percent: a peak is sharp if this share of the readings within 5% of it lie within 1%. */
const NEAR = 2;
const AROUND = 10;
const SHARP_SHARE = 0.6;

/** A peak with fewer readings than this, or than this share of all, may be chance. */
const FEWEST: f64 = 24;
const LEAST_SHARE = 0.01;

/**
 * Nothing makes a core quicker than it is at rest, and interrupts put only some readings in a thousand 10% lower. A peak
 * with this share so far below it is that of a steady neighbour.
 */
const FAR = 20;
const MOST_BELOW = 0.02;

function within(counts: usize, bin: i32, reach: i32): f64 {
  return total(counts, bin - reach, bin + reach + 1);
}

/** The bin of that peak in a histogram, or else the one `known` so far; 0 where it is not rest. */
export function restingBin(counts: usize, bins: i32, known: i32): i32 {
  const all = total(counts, 0, bins);
  let best = 0;
  let most = max(FEWEST, all * LEAST_SHARE);
  for (let bin = AROUND; bin < bins - AROUND && (!best || bin < best + AROUND); bin++) {
    const near = within(counts, bin, NEAR);
    if (near <= most || near < SHARP_SHARE * within(counts, bin, AROUND)) continue;
    best = bin;
    most = near;
  }
  // A core that has been seen at rest has not become slower: a higher peak is a steady neighbour's.
  if (!best || (known && best > known + FAR)) best = known;
  return total(counts, 0, best - FAR) > max(FEWEST, all * MOST_BELOW) ? 0 : best;
}
