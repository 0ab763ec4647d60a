// The timing loop passes an input and parameters, which another tool's function must not get.
import type { AdaptedFunction, Adapter } from '../measure/timing/adapter.js';

/** A function of a file for another tool. */
export type Callable = (this: unknown, ...args: unknown[]) => unknown;

/**
 * A copy of a function that uses nothing around it. What the compiler learns of the copy is about one case alone, so
 * it inlines the case through it, and the copy costs nothing. Where a page forbids generated code, the original.
 */
export function ownCopy<Make extends (...args: never[]) => unknown>(make: Make): Make {
  try {
    // Engines share what they learn between copies with the same text.
    return new Function(`return ${make} // ${Math.random()}`)();
  } catch {
    return make;
  }
}

/** Gives a function its adapter. */
export function adapted(fn: AdaptedFunction, adapter: Adapter): AdaptedFunction {
  return Object.assign(fn, { sweepbenchAdapter: adapter });
}

/** What to time for `fn.call(self)`. */
export function calledBare(fn: Callable, self?: unknown): AdaptedFunction {
  return ownCopy((call: Callable, on: unknown) => () => call.call(on))(fn, self);
}

/** Passes a call's output to `use`, at once or when it has come. */
export function whenDone(output: unknown, use: (value: unknown) => unknown): unknown {
  return typeof (output as PromiseLike<unknown>)?.then === 'function'
    ? (output as PromiseLike<unknown>).then(use)
    : use(output);
}

/** As a `setupEach`, it makes every call a batch of its own, since it returns no new input. */
export function oneByOne(input: unknown): unknown {
  return input;
}

/** Throws where a benchmark was given no function. */
export function requireFunction(fn: unknown, name: string): asserts fn is Callable {
  if (typeof fn !== 'function') throw new TypeError(`the benchmark "${name}" has no function`);
}
