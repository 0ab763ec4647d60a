/** The count of distinct inputs stops here, which keeps at most half as many alive at once. */
const MOST_COUNTED = 512;

/**
 * Follows what `setupEach` returns. Inputs may be made ahead of their calls only while it keeps returning new ones:
 * one that resets a shared object, or returns nothing, must run right before each call.
 */
export class FreshInputs {
  readonly #objects = new WeakSet<object>();
  #last: unknown;
  /** How many inputs were new; -1 once one was not. */
  #distinct = 0;

  /** How many inputs may be made ahead. */
  get mostAhead(): number {
    return this.#distinct / 2;
  }

  note(input: unknown): void {
    if (this.#distinct < 0 || this.#distinct >= MOST_COUNTED) return;
    const isObject = Object(input) === input;
    const isNew = isObject ? !this.#objects.has(input as object) : input !== this.#last && input !== undefined;
    if (isObject) this.#objects.add(input as object);
    else this.#last = input;
    this.#distinct = isNew ? this.#distinct + 1 : -1;
  }
}
