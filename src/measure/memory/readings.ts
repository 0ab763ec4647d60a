import type { Losses } from '../../host/guard.js';
import type { Memory } from '../../result/result.js';
import { summarizeOwn } from '../../stats/summarize.js';
import { UseReadings } from './use-readings.js';

/** Less than this a call is the probe's own error, spread over many calls. */
export const NO_BYTES = 1;

/** Growth between two collections of up to this much is the bookkeeping's own, and reads as none. */
export const OWN_GROWTH_BYTES = 768;

/** Growth of this much, every time it is read, is more than compiled code and type feedback explain. */
export const LEAK_BYTES = 4096;

/**
 * Where the compiler cannot be held, it remakes code that a collection threw away, and moves the level by this much.
 * It seldom does so again and again by amounts within this factor, or upwards this many times running.
 */
export const MOST_CODE_BYTES = 4e5;
const ALIKE = 1.1;
export const GROWTH_READINGS = 5;

/** A point's memory figures, and whether it leaks. */
export interface MemoryFindings extends Memory {
  leaks: boolean;
}

/** One point's readings of each memory figure, in bytes a call. */
export class MemoryReadings {
  #use = new UseReadings();
  #retained: number[] = [];
  #leakyReadings = 0;
  #usesThreads = false;

  get use(): UseReadings {
    return this.#use;
  }

  get retained(): readonly number[] {
    return this.#retained;
  }

  /** Whether both allocation and peak were read. */
  get hasUse(): boolean {
    return this.#use.allocated !== null && this.#use.peak !== null;
  }

  /** Whether the readings of growth are the function's, and not the compiler's: alike, many, or too large for code. */
  get isGrowthSteady(): boolean {
    const [least, second, third = second] = this.#retained.toSorted((a, b) => a - b);
    return third < least * ALIKE || this.#retained.length >= GROWTH_READINGS || (second > 0 && least > MOST_CODE_BYTES);
  }

  /** The figures that would leave out the function's work, and why. */
  get losses(): Losses {
    const reason = 'the work is on another thread, whose memory is not seen';
    return this.#usesThreads ? { allocated: reason, peak: reason, retained: reason } : {};
  }

  /** Records whether the latest calls sent another thread a message. The first may have, only to load a module. */
  noteThreads(usesThreads: boolean): void {
    this.#usesThreads = usesThreads;
  }

  /** Puts other readings of allocation and peak, or none, in the place of those so far. */
  restartUse(use = new UseReadings()): UseReadings {
    this.#use = use;
    return use;
  }

  /** Records how much more was reachable after some calls than before. */
  addGrowth(growthBytes: number, calls: number): void {
    this.#retained.push(growthBytes > OWN_GROWTH_BYTES ? growthBytes / calls : 0);
    if (growthBytes > LEAK_BYTES && growthBytes > calls) this.#leakyReadings++;
  }

  /** Drops readings of growth that settle nothing. */
  dropGrowth(): void {
    this.#retained = [];
    this.#leakyReadings = 0;
  }

  /** The figures, without those whose probe has failed. */
  findings(losses: Losses): MemoryFindings {
    if (losses.allocated) this.restartUse();
    if (losses.retained) this.dropGrowth();
    const leaks = this.#leakyReadings === this.#retained.length && this.isGrowthSteady;
    const { allocated, peak } = this.#use;
    return {
      allocated,
      peak: peak !== null && peak < NO_BYTES ? 0 : peak,
      retained: this.#retained.length > 0 ? summarizeOwn(this.#retained)[leaks ? 'median' : 'min'] : null,
      leaks,
    };
  }
}
