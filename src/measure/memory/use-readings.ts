import { sum } from '../../stats/sum.js';
import { summarizeOwn } from '../../stats/summarize.js';
import type { WatchedBatch } from '../timing/batch.js';

/** Readings this close, as a share and in bytes of a whole batch, differ only by the probe's own error. */
const ALIKE_SHARE = 0.01;
const ALIKE_BYTES = 256;

/** A rough reading is off by up to about this much: what installing a piece of code takes, or a change in the probe's own. */
const MOST_ROUGH_BYTES = 8000;

/** The state of the heap as a watch began. After a full collection it is on a fresh page too. */
export type Start = 'as it is' | 'fresh page' | 'collected';

export interface StartedBatch extends WatchedBatch {
  start: Start;
}

/** Smaller objects leave under 3% of a page unused. */
export const PAGE_END_BYTES = 8000;

/** What one watched batch allocated, in bytes a call. */
interface Reading {
  calls: number;
  /** Without `oldBytes`. */
  bytes: number;
  oldBytes: number;
  start: Start;
  isRough?: boolean;
  buffers?: boolean;
}

const callsOf = (readings: Reading[]): number => sum(readings.map(({ calls }) => calls));

const meanOf = (readings: Reading[], bytesOf: (reading: Reading) => number): number =>
  sum(readings.map((reading) => bytesOf(reading) * reading.calls)) / callsOf(readings);

const lowMedian = (values: number[]): number => values.sort((a, b) => a - b)[(values.length - 1) >> 1];

function areAlike(readings: Reading[]): boolean {
  const [first] = readings;
  const isNear = ({ bytes, calls }: Reading): boolean =>
    Math.abs(bytes - first.bytes) <= ALIKE_SHARE * bytes + ALIKE_BYTES / calls;
  return readings.length > 1 && readings.every(isNear);
}

/** The lowest reading, where all agree with it, or half do and the calls are large enough for a page's end to matter. */
function usualOf(readings: Reading[]): Reading | undefined {
  const [least] = readings.toSorted((a, b) => a.bytes - b.bytes);
  const alike = readings.filter((reading) => areAlike([least, reading])).length;
  const isUsual = alike === readings.length || (least.bytes > PAGE_END_BYTES && 2 * alike >= readings.length);
  return alike > 1 && isUsual ? least : undefined;
}

/** One point's readings of `allocated` and `peak`. */
export class UseReadings {
  readonly #readings: Reading[] = [];
  readonly #peaks: number[] = [];
  #peakDiffers = false;

  add(batch: StartedBatch): void {
    const { memory: use, calls, start, isRough } = batch;
    this.addPeak(batch);
    if (!use || use.allocated === null) return;
    const { allocated, old = 0, buffers, compiled } = use;
    this.#readings.push({
      calls,
      bytes: Math.max(allocated - old, 0) / calls,
      oldBytes: old / calls,
      start,
      isRough: isRough || compiled || old > 0,
      buffers,
    });
  }

  addPeak({ memory: use, calls, start }: StartedBatch): void {
    if (!use || calls > 1) return;
    this.#peakDiffers ||= use.collected || use.peak !== use.allocated;
    // Freeing older garbage would hide some of the rise.
    if (use.peak !== null && (start === 'collected' || !use.collected)) this.#peaks.push(use.peak);
  }

  get count(): number {
    return this.#readings.length;
  }

  get calls(): number {
    return callsOf(this.#readings);
  }

  get buffers(): boolean {
    return this.#readings.some(({ buffers }) => buffers);
  }

  /** Whether there are several readings, and they say the same. */
  get areAlike(): boolean {
    return areAlike(this.#readings);
  }

  /**
   * The mean of the calls, so that a rare large allocation counts. Only of the old generation is it the median, since
   * there the engine's own threads may spoil any one reading.
   */
  get allocated(): number | null {
    const readings = this.#readings;
    if (readings.length === 0) return null;
    const fresh = readings.filter(({ start }) => start !== 'as it is');
    // Where readings on fresh pages agree, others differ by the unused end of a page, which is less than the object that did
    // not fit it, or by older buffers that were freed meanwhile.
    const usual = usualOf(fresh);
    const bytesOf = ({ bytes }: Reading): number =>
      usual && bytes < 2 * usual.bytes && (bytes > usual.bytes || usual.buffers) ? usual.bytes : bytes;
    const usualOld = lowMedian(readings.map(({ oldBytes }) => oldBytes));
    const usualTotal = lowMedian(readings.map((reading) => bytesOf(reading) + reading.oldBytes));
    // Where every reading saw large buffers come and go, one of them may have missed a few.
    if (readings.every(({ buffers }) => buffers)) return usualTotal;
    // An object that is young in other readings may have been put among the old in this one.
    const totalOf = (reading: Reading): number =>
      Math.max(bytesOf(reading) + usualOld, Math.min(reading.bytes + reading.oldBytes, usualTotal));
    // As far as roughness could explain a reading's distance from the usual, only exact readings are averaged.
    const nearOf = (reading: Reading): number => {
      const reach = MOST_ROUGH_BYTES / reading.calls;
      return Math.max(Math.min(totalOf(reading), usualTotal + reach), usualTotal - reach);
    };
    const exact = readings.filter(({ isRough }) => !isRough);
    return (
      meanOf(readings, (reading) => totalOf(reading) - nearOf(reading)) +
      meanOf(exact.length > 0 ? exact : readings, nearOf)
    );
  }

  /** Garbage counts towards the peak, so that of a call which meets no collection is what it allocates. */
  get peak(): number | null {
    if (!this.#peakDiffers) return this.allocated;
    return this.#peaks.length > 0 ? summarizeOwn(this.#peaks).median : null;
  }
}
