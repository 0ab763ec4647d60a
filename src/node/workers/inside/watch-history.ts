// The plain probe knows of a collection only by a byte that it planted. Buffers of odd sizes can fake that byte, and one
// time in four hide it. So a point's watches are judged together, and the log has the last word.

/** A call this long is logged once in any case. */
const LONG_CALL_NS = 1e6;

/** After this many watches, it shows whether a point meets collections as a rule. */
const FEWEST_WATCHES = 3;

/** What one point's watches have shown of its collections. */
export class WatchHistory {
  #watches = 0;
  #collected = 0;
  /** Whether a watch has met a collection since the last log that showed none. */
  #isSuspect = false;
  #callBytes?: number;

  /** What a call allocated, by the last log. */
  get callBytes(): number | undefined {
    return this.#callBytes;
  }

  /** Where most calls meet a collection, the others are the small ones, or have hidden theirs. */
  get collectsAsARule(): boolean {
    return this.#watches >= FEWEST_WATCHES && 2 * this.#collected > this.#watches;
  }

  /** `callNs` is NaN before the first call. */
  wantsLog(callNs: number): boolean {
    return this.#isSuspect || (this.#callBytes === undefined && !(callNs < LONG_CALL_NS));
  }

  addPlain(collected: boolean): void {
    this.#watches++;
    this.#collected += +collected;
    this.#isSuspect ||= collected;
  }

  addLogged(collected: boolean, callBytes: number): void {
    this.#callBytes = callBytes;
    // A point whose buffers keep faking a collection stays with the log.
    this.#isSuspect = collected || this.#collected > 1;
  }
}
