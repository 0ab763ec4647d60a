import type { AxisSource } from '../wasm/ranges.js';
import { productVectors } from '../wasm/vectors.js';
import { CHUNK_SLOTS, positionOf } from './position.js';
import { type Range, sourceOf } from './range.js';

/** The Cartesian product of several axes, immutable and lazy. The last axis moves fastest. */
export interface MdRange extends Iterable<number[]> {
  /** How many axes there are. */
  readonly dimensions: number;
  /** How many vectors there are. */
  readonly length: number;
  /** The axes. */
  readonly axes: readonly (Range | readonly number[])[];
  /** The vector at an index, in constant time. A negative index counts from the end. */
  at(index: number): number[];
  /** Writes as many whole vectors as fit, starting with vector number `first`, and returns how many. */
  fill(target: Float64Array, first?: number): number;
}

/** Every combination of one value from each axis: `mdrange([1, 2], range(0, 1))` is [1, 0], [1, 1], [2, 0], [2, 1]. */
export function mdrange(...axes: (Range | readonly number[])[]): MdRange {
  const dimensions = axes.length;
  if (dimensions === 0) throw new RangeError('mdrange needs at least one axis');
  const sources = axes.map(axisSource);
  const length = axes.some((axis) => !axis.length) ? 0 : axes.reduce((product, axis) => product * axis.length, 1);
  if (length > Number.MAX_SAFE_INTEGER) {
    throw new RangeError(`the axes of mdrange make too many vectors (${length}; the most is 2^53 - 1)`);
  }
  const chunkVectors = Math.ceil(CHUNK_SLOTS / dimensions);

  function fill(target: Float64Array, first = 0): number {
    if (!Number.isInteger(first) || first < 0 || first > length) {
      throw new RangeError(`first must be a whole number from 0 to ${length}, but is ${first}`);
    }
    const count = Math.min(Math.floor(target.length / dimensions), length - first);
    for (let done = 0; done < count; done += chunkVectors) {
      target.set(productVectors(sources, first + done, Math.min(chunkVectors, count - done)), done * dimensions);
    }
    return count;
  }

  return Object.freeze({
    dimensions,
    length,
    axes: Object.freeze(axes.map((axis) => (sourceOf(axis) ? axis : Object.freeze([...axis])))),
    at: (index: number) => vectorAt(productVectors(sources, positionOf(index, length), 1), 0, dimensions),
    fill,
    [Symbol.iterator]: () => new Vectors(fill, dimensions, Math.min(chunkVectors, length)),
  });
}

function axisSource(axis: Range | readonly number[], index: number): AxisSource {
  const source = sourceOf(axis);
  if (source) return source;
  if ((Array.isArray(axis) || ArrayBuffer.isView(axis)) && [...axis].every(Number.isFinite)) {
    return Float64Array.from(axis);
  }
  throw new RangeError(`axis ${index} of mdrange must be a Range or an array of finite numbers`);
}

function vectorAt(values: Float64Array, at: number, dimensions: number): number[] {
  // An array literal is allocated in one step, which is several times quicker than filling an array.
  if (dimensions === 2) return [values[at], values[at + 1]];
  if (dimensions === 3) return [values[at], values[at + 1], values[at + 2]];
  if (dimensions === 4) return [values[at], values[at + 1], values[at + 2], values[at + 3]];
  const vector: number[] = [];
  for (let i = 0; i < dimensions; i++) vector.push(values[at + i]);
  return vector;
}

/** A class and not a generator, because compilers inline its `next` into the loop. */
class Vectors implements IterableIterator<number[]> {
  readonly #fill: MdRange['fill'];
  readonly #dimensions: number;
  readonly #buffer: Float64Array;
  #fetched = 0;
  #at = 0;
  #end = 0;

  constructor(fill: MdRange['fill'], dimensions: number, chunkVectors: number) {
    this.#fill = fill;
    this.#dimensions = dimensions;
    this.#buffer = new Float64Array(chunkVectors * dimensions);
  }

  next(): IteratorResult<number[]> {
    if (this.#at === this.#end) this.#refill();
    const done = this.#end === 0;
    const value = done ? undefined : vectorAt(this.#buffer, this.#at, this.#dimensions);
    if (!done) this.#at += this.#dimensions;
    return { done, value } as IteratorResult<number[]>;
  }

  #refill(): void {
    const count = this.#fill(this.#buffer, this.#fetched);
    this.#fetched += count;
    this.#at = 0;
    this.#end = count * this.#dimensions;
  }

  [Symbol.iterator](): this {
    return this;
  }
}
