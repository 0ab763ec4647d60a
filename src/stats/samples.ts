import type { Timings } from '../wasm/statistics.js';

/** A point's samples in bounded memory. When the list is full, neighbours are joined, so no call is ever dropped. */
export class Samples implements Timings {
  elapsedNs: number[] = [];
  calls: number[] = [];
  totalNs = 0;
  totalCalls = 0;
  /** How many additions make one sample, and how many the last one has had. */
  #stride = 1;
  #filled = 1;
  readonly #capacity: number;

  /** `capacity` is even. */
  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  add(elapsedNs: number, calls: number): void {
    this.totalNs += elapsedNs;
    this.totalCalls += calls;
    const last = this.calls.length - 1;
    // Calls that were too quick for the clock join their neighbour, so that no sample is zero.
    if (last >= 0 && (this.#filled < this.#stride || !elapsedNs || !this.elapsedNs[last])) {
      this.elapsedNs[last] += elapsedNs;
      this.calls[last] += calls;
      this.#filled++;
      return;
    }
    if (last + 1 === this.#capacity) {
      this.elapsedNs = joinPairs(this.elapsedNs);
      this.calls = joinPairs(this.calls);
      this.#stride *= 2;
    }
    this.elapsedNs.push(elapsedNs);
    this.calls.push(calls);
    this.#filled = 1;
  }

  /** Nanoseconds a call, sample by sample. */
  costsNs(): number[] {
    return this.elapsedNs.map((elapsedNs, i) => elapsedNs / this.calls[i]);
  }
}

function joinPairs(values: number[]): number[] {
  return Array.from({ length: values.length / 2 }, (_, i) => values[2 * i] + values[2 * i + 1]);
}
