import { core } from '../wasm/core.js';
import { type AxisSource, planStepped, type RangeBinary, type RangePlan, rangeValues } from '../wasm/ranges.js';
import { planSpaced, vectors } from '../wasm/vectors.js';
import { CHUNK_SLOTS, positionOf } from './position.js';

/** An immutable, lazy sequence of numbers that can be iterated again and again. */
export interface Range extends Iterable<number> {
  /** How many values there are. */
  readonly length: number;
  /** The value at an index, in constant time. A negative index counts from the end. */
  at(index: number): number;
  /** All values, in a new array. */
  toArray(): number[];
}

/** The key of a range's source. It is registered, so that a range made by another copy of the library works too. */
const SOURCE = 'sweepbench.range';

/** What the core needs to compute a range's values; undefined for anything that is not a range. */
export function sourceOf(value: unknown): AxisSource | undefined {
  return (value as Record<symbol, AxisSource> | null)?.[Symbol.for(SOURCE)];
}

function createRange(call: string, plan: RangePlan, base = 0, binary: RangeBinary = core()): Range {
  const [length] = plan;
  if (!(length <= Number.MAX_SAFE_INTEGER)) {
    throw new RangeError(`step is too small in ${call}: too many values (the most is 2^53 - 1)`);
  }
  const source = { plan, base, length };
  const values: Range = {
    length,
    at: (index) => rangeValues(binary, source, positionOf(index, length), 1)[0],
    toArray() {
      if (length > 2 ** 27) throw new RangeError(`${call} has too many values for an array (${length}): iterate it`);
      return [...values];
    },
    *[Symbol.iterator]() {
      for (let from = 0; from < length; from += CHUNK_SLOTS) {
        const chunk = rangeValues(binary, source, from, Math.min(CHUNK_SLOTS, length - from)).slice();
        for (let i = 0; i < chunk.length; i++) yield chunk[i];
      }
    },
  };
  return Object.freeze(Object.defineProperty(values, Symbol.for(SOURCE), { value: source }));
}

/** The powers of a base, whose exponents are planned. */
function createPowers(call: string, plan: RangePlan, base: number): Range {
  if (base <= 0) throw new RangeError(`base must be above 0 in ${call}`);
  const values = createRange(call, plan, base, vectors());
  if (values.length > 0 && !Number.isFinite(values.at(0) - values.at(-1))) {
    throw new RangeError(`start and stop are exponents in ${call}, and the values overflow`);
  }
  return values;
}

/** Checks named arguments, and returns the call as it reads in a message. */
function checked(name: string, args: Record<string, number>): string {
  const call = `${name}(${Object.values(args).map(String).join(', ')})`;
  for (const [key, value] of Object.entries(args))
    if (!Number.isFinite(value)) throw new RangeError(`${key} must be a finite number in ${call}`);
  if (args.step === 0) throw new RangeError(`step must not be 0 in ${call}`);
  return call;
}

function checkedSpaced(call: string, start: number, stop: number, count: number): RangePlan {
  if (Number.isSafeInteger(count) && count >= 0) return planSpaced(start, stop, count);
  throw new RangeError(`count must be a whole number from 0 to 2^53 - 1 in ${call}`);
}

/** The numbers from `start` to `end`, both included: `range(0, 0.3, 0.1)` is 0, 0.1, 0.2, 0.3. */
export function range(start: number, end: number, step = 1): Range {
  const call = checked('range', { start, end, step });
  if (Math.sign(end - start) === -Math.sign(step)) throw new RangeError(`step points away from the end in ${call}`);
  return createRange(call, planStepped(start, end, step, true));
}

/** The whole numbers from 0 up to `stop`, which is left out: `arange(3)` is 0, 1, 2. */
export function arange(stop: number): Range;
/** The numbers from `start` up to `stop`, which is left out, as in Python. */
export function arange(start: number, stop: number, step?: number): Range;
export function arange(first: number, second?: number, step = 1): Range {
  const [start, stop] = second === undefined ? [0, first] : [first, second];
  return createRange(checked('arange', { start, stop, step }), planStepped(start, stop, step, false));
}

/** `count` evenly spaced numbers from `start` to `stop`, both included. */
export function linspace(start: number, stop: number, count = 50): Range {
  const call = checked('linspace', { start, stop, count });
  return createRange(call, checkedSpaced(call, start, stop, count));
}

/** `base` to the power of `linspace(start, stop, count)`: `logspace(1, 3, 3)` is 10, 100, 1000. */
export function logspace(start: number, stop: number, count = 50, base = 10): Range {
  const call = checked('logspace', { start, stop, count, base });
  return createPowers(call, checkedSpaced(call, start, stop, count), base);
}

/** 2 to the power of `arange(stop)`: `logrange(4)` is 1, 2, 4, 8. */
export function logrange(stop: number): Range;
/** `base` (2 by default) to the power of `arange(start, stop, step)`. */
export function logrange(start: number, stop: number, step?: number, base?: number): Range;
export function logrange(first: number, second?: number, step = 1, base = 2): Range {
  const [start, stop] = second === undefined ? [0, first] : [first, second];
  return createPowers(checked('logrange', { start, stop, step, base }), planStepped(start, stop, step, false), base);
}
