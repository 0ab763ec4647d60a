// Another thread on the same physical core, which in a cloud is another tenant's, can halve the speed of ordinary code,
// and no clock or counter shows it. It slows a loop that could use all of the core, and hardly one that waits on its own
// results. So the ratio of their times is free of the clock speed, and has one sharp value while the core is ours.
// They are JavaScript because the same loops in Wasm were slowed by a tenth where real code was by half.

/** One look at the core. */
export interface CoreReading {
  /** The time of the loop that a neighbour slows, over that of the one that it does not. NaN where that means nothing. */
  load: number;
  /** The time of one step of the second, which follows the clock speed. */
  stepNs: number;
}

function sideBySide(steps: number): number {
  let a = 1;
  let b = 2;
  let c = 3;
  let d = 4;
  let e = 5;
  let f = 6;
  let g = 7;
  let h = 8;
  for (let i = 0; i < steps; i++) {
    a = ((a + i) | 0) ^ b;
    c = ((c + i) | 0) ^ d;
    e = ((e + i) | 0) ^ f;
    g = ((g + i) | 0) ^ h;
    b = (b + 3) | 0;
    d = (d + 5) | 0;
    f = (f + 7) | 0;
    h = (h + 9) | 0;
  }
  return a ^ c ^ e ^ g;
}

function inChain(steps: number): number {
  let x = 1;
  for (let i = 0; i < steps; i++) x = (Math.imul((Math.imul(x, 1664525) + i) | 0, 22695477) + 1) | 0;
  return x;
}

/** A load that was read with other loops means nothing. */
export const PROBE_LOOPS = [sideBySide, inChain];

/** Each loop takes about 5 µs, or longer where the clock's steps are longer than this. */
const STEPS = 2000;
const FINE_CLOCK_NS = 50;

/** A step is eight cycles. One that takes longer than this was interrupted, or is not compiled yet. */
const SLOWEST_STEP_NS = 8;

/** Untimed steps bring the loops back into the caches. Else a reading would depend on the calls before it. */
const LEAD_STEPS = 40;

/** Makes the probe for a clock. */
export function coreProbe(now: () => number): (resolutionNs: number) => CoreReading {
  const kept = new Int32Array(1);
  function time(loop: typeof inChain, steps: number): number {
    const start = now();
    kept[0] = loop(steps);
    return now() - start;
  }
  return (resolutionNs) => {
    const steps = STEPS * Math.max(Math.round(resolutionNs / FINE_CLOCK_NS), 1);
    time(inChain, LEAD_STEPS);
    time(sideBySide, LEAD_STEPS);
    const [wideNs, chainNs] = [time(sideBySide, 2 * steps), time(inChain, steps)];
    const stepNs = chainNs / steps;
    return { load: stepNs < SLOWEST_STEP_NS ? wideNs / chainNs : Number.NaN, stepNs };
  };
}
