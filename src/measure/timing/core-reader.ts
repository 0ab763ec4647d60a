import type { Calibration } from '../../host/clock.js';
import type { Host } from '../../host/host.js';

/** On a coarser clock, a reading would take as long as the batch that it is for. */
const COARSEST_CLOCK_NS = 250;

/**
 * A clock that moves at every reading shows what reading it costs, not its own step. That is taken to be Windows',
 * the longest among such clocks. The cost is several times higher in a cold process or on a shared core, and must not
 * switch the probe off just then. Only past the second figure is it too much of the probe's time.
 */
const HIDDEN_STEP_NS = 100;
const DEAREST_READING_NS = 2000;

/** After this many readings the engine has compiled the probe. */
const WARM_UP_READINGS = 300;

/** A load within this share of another is the same. A neighbour adds a quarter or more, and chance about 1%. */
const TOLERANCE = 0.05;

/** Ordinary code is slowed by this many times as much as the probe is: from 0 for a chain of steps to 2 for a parser. */
const USUAL_SENSITIVITY = 1.2;

/** Whether a reading is that of a core at rest. */
export function isAtRest(load: number, restingLoad: number): boolean {
  return Math.abs(load / restingLoad - 1) < TOLERANCE;
}

/** By how much of its time ordinary code is slowed at a load. No neighbour takes more than half of a core. */
export function usualDelay(load: number, restingLoad: number): number {
  return USUAL_SENSITIVITY * Math.min(Math.max(load / restingLoad - 1 || 0, 0), 1);
}

/** Reads the probe of the core between batches. */
export interface CoreReader {
  /** The load, or 0 where it is not known. */
  load(): number;
  /** The quickest step since this was last asked; 0 where there was none. */
  takeStepNs(): number;
}

/** Undefined where the host has no probe, or no clock for it. */
export function coreReaderOf({ core }: Host, clock: Calibration): CoreReader | undefined {
  const isHidden = clock.resolutionNs < Math.min(2 * clock.wallOverheadNs, DEAREST_READING_NS);
  const resolutionNs = isHidden ? Math.min(clock.resolutionNs, HIDDEN_STEP_NS) : clock.resolutionNs;
  if (!core || !resolutionNs || resolutionNs > COARSEST_CLOCK_NS) return undefined;
  let readings = 0;
  let lastLoad = 0;
  let leastStepNs = 0;
  return {
    load() {
      while (readings++ < WARM_UP_READINGS) core(resolutionNs);
      const first = core(resolutionNs);
      // A reading that differs from the last may have met an interrupt.
      const { load, stepNs } = isAtRest(first.load, lastLoad) ? first : core(resolutionNs);
      if (load) leastStepNs = Math.min(leastStepNs || stepNs, stepNs);
      lastLoad = load || 0;
      return lastLoad;
    },
    takeStepNs() {
      const stepNs = leastStepNs;
      leastStepNs = 0;
      return stepNs;
    },
  };
}
