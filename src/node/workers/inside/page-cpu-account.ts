import type { Batch } from '../../../measure/timing/batch.js';
import type { TimedBatch } from './page-stamps.js';

/** How long a batch should be for its stamps, and how long it must be, by how they are set. */
export interface StampLengths {
  wantedNs: number;
  leastNs: number;
}

/** In adaptive mode a point gets two stamped batches, and more until they are this share of its timed calls. */
const FEWEST_BATCHES = 2;
const STAMPED_SHARE = 0.06;

/** In fixed mode this share of the time must have had stamps, or a long first run would stand for short ones. */
const LEAST_COVERED = 0.5;

type Calls = Pick<Batch, 'calls' | 'elapsedNs'>;

/** Which of a point's batches get stamps, and which of those count. */
export class PageCpuAccount {
  readonly isFixed: boolean;
  readonly #lengths: StampLengths;
  #stamped: TimedBatch[] = [];
  /** The last that had stamps while the point was warming up, for one that never gets further. */
  #cold?: TimedBatch;
  #stampedNs = 0;
  #timedNs = 0;
  #lastNs: number;
  readonly #samples: Calls = { calls: 0, elapsedNs: 0 };
  #extras: Calls = { calls: 0, elapsedNs: 0 };

  constructor(isFixed: boolean, lengths: StampLengths) {
    this.isFixed = isFixed;
    this.#lengths = lengths;
    // A fixed run cannot be made again.
    this.#lastNs = isFixed ? Number.POSITIVE_INFINITY : 0;
  }

  /** Whether the next batch is likely to be long enough for stamps to be cheap beside it. */
  wantsStamps(isWarmUp: boolean): boolean {
    return this.isFixed ? !isWarmUp && this.#lastNs >= this.#lengths.leastNs : this.#lastNs >= this.#lengths.wantedNs;
  }

  /** Whether a point whose own batches are short should make a long one. */
  get isDue(): boolean {
    const wantedNs = (FEWEST_BATCHES - 0.5) * this.#lengths.wantedNs + STAMPED_SHARE * this.#timedNs;
    return !this.isFixed && this.#stampedNs < wantedNs;
  }

  add(batch: TimedBatch, isWarmUp: boolean): void {
    const isStamped = batch.firstStamp !== undefined;
    this.#lastNs = batch.wallNs;
    if (!isWarmUp) this.#timedNs += batch.wallNs;
    else if (isStamped) this.#cold = batch;
    // A short batch gets stamps too where the one before it was held up.
    if (isStamped && !isWarmUp && (this.isFixed || batch.wallNs >= this.#lengths.leastNs)) this.#count(batch);
  }

  addSamples({ calls, elapsedNs }: Calls): void {
    this.#samples.calls += calls;
    this.#samples.elapsedNs += elapsedNs;
  }

  /** Adds calls that were made only for their stamps. However short their batches, they took the time of a long one. */
  addExtra(batches: TimedBatch[], { calls, elapsedNs }: Calls, replacesOthers: boolean): void {
    if (replacesOthers) [this.#stamped, this.#extras] = [[], { calls: 0, elapsedNs: 0 }];
    this.#extras = { calls: this.#extras.calls + calls, elapsedNs: this.#extras.elapsedNs + elapsedNs };
    const dueNs = this.#stampedNs + this.#lengths.wantedNs;
    for (const batch of batches) if (batch.wallNs >= this.#lengths.leastNs) this.#count(batch);
    this.#stampedNs = Math.max(this.#stampedNs, dueNs);
  }

  #count(batch: TimedBatch): void {
    this.#stamped.push(batch);
    this.#stampedNs += batch.wallNs;
  }

  /**
   * The share of the stamped batches as one of the samples. Where their calls were slower, other processes held them
   * up, and what the two have in common is the CPU time of a call. Where they were quicker, it is the machine's pace.
   */
  shareOfSamples(share: number): number {
    const slowness = (this.#extras.elapsedNs / this.#extras.calls) * (this.#samples.calls / this.#samples.elapsedNs);
    return slowness > 1 ? Math.min(share * slowness, Math.max(share, 1)) : share;
  }

  /** The batches that stand for the point. */
  get batches(): TimedBatch[] {
    if (this.isFixed) return this.#stampedNs >= LEAST_COVERED * this.#timedNs ? this.#stamped : [];
    return this.#stamped.length === 0 && this.#cold ? [this.#cold] : this.#stamped;
  }
}
