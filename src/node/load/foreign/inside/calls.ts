// The timing loop passes an input and parameters, which another tool's function must not get.
import type { MeteredFunction } from '../../../../measure/timing/meter.js';

/** A function of a file for another tool. */
export type Callable = (this: unknown, ...args: unknown[]) => unknown;

const NO_PARAMETERS = /^(?:async\s*)?(?:function\s*)?[\w$]*\s*\(\s*\)/;

/** A function's text. */
export function sourceOf(fn: unknown): string {
  return typeof fn === 'function' ? Function.prototype.toString.call(fn) : String(fn ?? '');
}

/** The name of a function's first parameter, `{` where that is taken apart, and undefined where it has none. */
export function firstParameterOf(fn: Callable): string | undefined {
  const found = /^(?:async\s+)?([\w$]+)\s*=>|^[^(]*\(\s*([\w$]+|\{)?/.exec(sourceOf(fn));
  return found?.[1] ?? found?.[2];
}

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

/** A new function that calls `fn` with no arguments. */
export function wrapped(fn: Callable, self?: unknown): MeteredFunction {
  return ownCopy((call: Callable, on: unknown) => () => call.call(on))(fn, self);
}

/** What to time for `fn.call(self)`: the function itself, where it could not tell the difference. */
export function calledBare(fn: Callable, self?: unknown): MeteredFunction {
  const source = sourceOf(fn);
  return NO_PARAMETERS.test(source) && !/\b(this|arguments|native code)\b/.test(source) ? fn : wrapped(fn, self);
}

/** Passes a call's output to `use`, at once or when it has come. */
export function whenDone(output: unknown, use: (value: unknown) => void): unknown {
  return typeof (output as PromiseLike<unknown>)?.then === 'function'
    ? (output as PromiseLike<unknown>).then(use)
    : use(output);
}

/** As a `setupEach`, it makes every call a batch of its own, since it returns no new input. */
export function oneByOne(): void {}

/** Throws where a benchmark was given no function. */
export function requireFunction(fn: unknown, name: string): asserts fn is Callable {
  if (typeof fn !== 'function') throw new TypeError(`the benchmark "${name}" has no function`);
}
