// A call that uses its input up leaves later ones nothing to do: they find a spent stream, or an empty queue. Their
// outputs then settle on something else than the first. Those of counters, clocks and dice do not settle.
import { unlessRefused } from '../../host/guard.js';
import { encodeOutput } from '../../result/output.js';

/** Outputs have settled once this many are alike: more where they are not empty, and most where the first may be a coin's. */
const FEWEST_EMPTY = 4;
const FEWEST_ALIKE = 8;
export const SURELY_ALIKE = 16;
const COIN = /^(true|false|0|1)$/;

/** A clock that shows seconds seldom moves on within this long. */
const MOST_GAP_NS = 20e6;

type Countable = { done?: unknown; length?: unknown; size?: unknown };

/** Whether an output is what code gives when it finds nothing. No clock's is. */
function isEmpty(output: unknown): boolean {
  const value = output as Countable;
  return !value || output === -1 || !!unlessRefused(() => value.done === true || (value.length ?? value.size) === 0);
}

/** Follows the outputs that are seen of a point, from its very first. */
export class OutputTrail {
  readonly #readsObjects: boolean;
  #first?: string;
  #last?: string;
  #firstAtNs = 0;
  #seen = 0;
  #alike = 0;
  /** Whether all but the first were alike, and came too soon after it to be a clock's. */
  #hasTurned = false;
  #isEmpty = false;

  /** Without `readsObjects`, an object is only asked whether it is empty. */
  constructor(readsObjects: boolean) {
    this.#readsObjects = readsObjects;
  }

  /** Whether further outputs like the last would show a change. */
  get mayHaveChanged(): boolean {
    return this.#last !== this.#first && (this.#hasTurned || this.#isEmpty);
  }

  get hasChanged(): boolean {
    const fewest = COIN.test(this.#first as string) ? SURELY_ALIKE : this.#isEmpty ? FEWEST_EMPTY : FEWEST_ALIKE;
    return this.mayHaveChanged && this.#alike >= Math.max(fewest, this.#seen / 2);
  }

  /** `encoded` is the output's JSON, where that is at hand. */
  see(output: unknown, nowNs: number, encoded?: string): void {
    this.#isEmpty = isEmpty(output);
    // An output that grows with each call may be huge by now, so it is read only where it can matter.
    const matters = this.#seen < 2 || this.#hasTurned || this.#isEmpty;
    const isRead = matters && (this.#readsObjects || Object(output) !== output);
    const text = encoded ?? (isRead ? JSON.stringify(encodeOutput(output)) : `${this.#isEmpty}?`);
    this.#alike = text === this.#last ? this.#alike + 1 : 1;
    if (this.#seen++ === 0) [this.#first, this.#firstAtNs] = [text, nowNs];
    else if (this.#seen === 2) this.#hasTurned = text !== this.#first && nowNs - this.#firstAtNs < MOST_GAP_NS;
    else this.#hasTurned &&= this.#alike > 1;
    this.#last = text;
  }
}
