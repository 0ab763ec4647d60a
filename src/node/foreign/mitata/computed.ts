// mitata's computed parameters. One that gives the same object each time either hides a constant from the compiler, or
// resets the object. Only the first may be computed ahead of its call, and what it does to the object tells which it is.

import { type Callable, whenDone } from '../../../adapters/calls.js';
import { fingerprint } from '../../../result/fingerprint.js';

/** The input of one call. */
export interface Computed {
  call: Callable;
  values?: unknown[];
}

/** By this computation, two have shown which objects come again, and a call has had its way with them. */
const TELLING = 3;

/** Whether all of an object's state is likely to show. An instance may have private fields, and a method a closure. */
function isPlainData(value: unknown): boolean {
  const prototype = Object.getPrototypeOf(value);
  if ([Array, Map, Set, Function].some((kind) => kind.prototype === prototype) || ArrayBuffer.isView(value))
    return true;
  return prototype === Object.prototype && Object.values(value as object).every((part) => typeof part !== 'function');
}

const stateOf = (objects: unknown[]): string => JSON.stringify(fingerprint(objects));

/** A `setupEach` that makes the parameters of each call. With `singly`, it is never ahead of its call. */
export function computing(call: Callable, computers: Callable[], singly: boolean): () => unknown {
  let last: Computed = { call, values: [] };
  let repeated: unknown[] = [];
  let count = 0;
  let isSingle = singly;
  return () => {
    const before = ++count === TELLING && repeated.length > 0 ? stateOf(repeated) : undefined;
    const pending = computers.map((compute) => compute());
    return whenDone(pending.some((value) => value instanceof Promise) ? Promise.all(pending) : pending, (settled) => {
      const values = settled as unknown[];
      isSingle ||= before !== undefined && (!repeated.every(isPlainData) || before !== stateOf(repeated));
      if (count < TELLING)
        repeated = values.filter((value, i) => Object(value) === value && value === last.values?.[i]);
      // An input that is not new is made right before its call.
      last = isSingle ? Object.assign(last, { values }) : { call, values };
      return last;
    });
  };
}
