import type { Calibration } from '../../host/clock.js';

/** With `setupEach`, a batch need only outlast the clock readings around it by this factor. */
const FRESH_BATCH_STEPS = 100;

/** The most calls in a batch; fewer on a clock that only calls move, where no time at all may pass. */
const MOST_CALLS = 50e6;
const MOST_CALLS_UNSEEN = 20e3;

/** A batch has at most this many times the recent calls, and a span of batches this many: they may have been lucky. */
const BATCH_GROWTH = 4;
const SPAN_GROWTH = 64;

/** However long a batch took, the past keeps this much of its weight. */
const LEAST_FADE = 0.75;

/** How quick a point's recent calls were: turns lengths of time into counts of calls. */
export class Pace {
  readonly #clock: Calibration;
  #calls = 0;
  #elapsedNs = 0;
  #spentNs = 0;

  constructor(clock: Calibration) {
    this.#clock = clock;
  }

  /** The time that one call takes, with its hooks. */
  get callNs(): number {
    return this.#spentNs / this.#calls;
  }

  /** Notes a batch. `spentNs` includes its hooks, and what lies more than about `horizonNs` back fades away. */
  record(calls: number, elapsedNs: number, spentNs: number, horizonNs: number): void {
    const fade = horizonNs > 0 ? Math.max(1 - spentNs / horizonNs, LEAST_FADE) : LEAST_FADE;
    this.#calls = this.#calls * fade + calls;
    this.#elapsedNs = this.#elapsedNs * fade + elapsedNs;
    this.#spentNs = this.#spentNs * fade + spentNs;
  }

  /** The calls in a span of about this length. */
  spanCalls(spanNs: number, growth = SPAN_GROWTH): number {
    // One clock step is added, since that much may have passed unseen.
    return Math.round(Math.min(spanNs / (this.#spentNs + this.#clock.resolutionNs), growth) * this.#calls);
  }

  /** The calls in one batch of about this length. `mostAhead` is given where each call needs an input made for it. */
  batchCalls(batchNs: number, mostAhead?: number): number {
    const { resolutionNs, wallOverheadNs } = this.#clock;
    let calls = this.spanCalls(batchNs, BATCH_GROWTH);
    if (mostAhead !== undefined) {
      const enoughNs = FRESH_BATCH_STEPS * (resolutionNs + wallOverheadNs);
      calls = Math.round(Math.min(calls, mostAhead, (enoughNs / (this.#elapsedNs + 1)) * this.#calls));
    }
    return Math.max(1, Math.min(calls, resolutionNs ? MOST_CALLS : MOST_CALLS_UNSEEN));
  }
}
