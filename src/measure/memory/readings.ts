import type { Losses } from '../../host/guard.js';
import type { Memory } from '../../result/result.js';
import { summarize } from '../../stats/summarize.js';
import type { WatchedBatch } from '../timing/batch.js';

/** Growth between two collections of up to this much is the bookkeeping's own, and reads as none. */
export const OWN_GROWTH_BYTES = 768;

/** Growth of this much, every time it is read, is more than compiled code and type feedback explain. */
export const LEAK_BYTES = 4096;

/**
 * Where the compiler cannot be held, it remakes code that a collection threw away, and moves the level by this much.
 * It seldom does so again and again by amounts within this factor, or upwards this many times running.
 */
const MOST_CODE_BYTES = 4e5;
const ALIKE = 1.1;
export const GROWTH_READINGS = 5;

/** A point's memory figures, and whether it leaks. */
export interface MemoryFindings extends Memory {
  leaks: boolean;
}

/** One point's readings of each memory figure, in bytes a call. */
export class MemoryReadings {
  #allocated: number[] = [];
  #peak: number[] = [];
  #retained: number[] = [];
  #leakyReadings = 0;
  #buffers = false;

  get allocated(): readonly number[] {
    return this.#allocated;
  }

  get retained(): readonly number[] {
    return this.#retained;
  }

  /** Whether array buffers came or went in any watched call. */
  get buffers(): boolean {
    return this.#buffers;
  }

  /** Whether both allocation and peak were read. */
  get hasUse(): boolean {
    return this.#allocated.length > 0 && this.#peak.length > 0;
  }

  /** Whether the readings of growth are the function's, and not the compiler's: alike, many, or too large for code. */
  get isGrowthSteady(): boolean {
    const [least, second, third = second] = this.#retained.toSorted((a, b) => a - b);
    return third < least * ALIKE || this.#retained.length >= GROWTH_READINGS || (second > 0 && least > MOST_CODE_BYTES);
  }

  /** Records what a watched batch used. `clean` says that no garbage lay about before it. */
  addUse({ memory: use, calls }: WatchedBatch, clean: boolean): void {
    if (!use) return;
    this.#buffers ||= !!use.buffers;
    if (use.allocated !== null) this.#allocated.push(use.allocated / calls);
    // Freeing older garbage would hide some of the rise.
    if (use.peak !== null && calls === 1 && (clean || !use.collected)) this.#peak.push(use.peak);
  }

  /** Puts other readings in the place of those so far. */
  replaceUse(allocated: readonly number[], peak: readonly number[] = this.#peak): void {
    this.#allocated = [...allocated];
    this.#peak = [...peak];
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
    if (losses.allocated) this.replaceUse([], []);
    if (losses.retained) this.dropGrowth();
    const leaks = this.#leakyReadings === this.#retained.length && this.isGrowthSteady;
    const figure = (readings: number[], statistic: 'median' | 'min'): number | null =>
      readings.length > 0 ? summarize(readings)[statistic] : null;
    return {
      allocated: figure(this.#allocated, 'median'),
      peak: figure(this.#peak, 'median'),
      retained: figure(this.#retained, leaks ? 'median' : 'min'),
      leaks,
    };
  }
}
