import type { Task, UserFunction } from '../define/plan.js';

/** Where a loop leaves outputs, so that the compiler cannot drop the work that makes them. */
export interface Sink {
  /** The last output, unless that was a number. */
  value: unknown;
  /** The last number. Stored unboxed, or the loop itself would allocate. */
  numbers: Float64Array;
}

/**
 * Makes calls `from` to `to`. Returns 0 when they are done, or stops at an output that must be awaited and returns
 * the number of the next call. Inputs are loaded anew for each call, so that work on them cannot leave the loop.
 */
function callLoop(
  fn: UserFunction,
  inputs: unknown[],
  mask: number,
  params: unknown,
  from: number,
  to: number,
  sink: Sink,
): number {
  const numbers = sink.numbers;
  let last: unknown = numbers;
  for (let i = from; i < to; i++) {
    const output = fn(inputs[i & mask], params);
    if (typeof output === 'number') numbers[0] = output;
    else if (
      (typeof output === 'object' ? output !== null : typeof output === 'function') &&
      typeof (output as PromiseLike<unknown>).then === 'function'
    ) {
      sink.value = output;
      return i + 1;
    } else last = output;
  }
  sink.value = last;
  return 0;
}

export type Loop = typeof callLoop;

const loops = new WeakMap<UserFunction, Loop>();
let copies = 0;
let canCopy = true;

/** An empty sink. */
export function createSink(): Sink {
  return { value: undefined, numbers: new Float64Array(1) };
}

/** The output of the last call of a loop. */
export function outputOf(sink: Sink): unknown {
  return sink.value === sink.numbers ? sink.numbers[0] : sink.value;
}

/** The one loop that all functions can share. It has seen several functions, so it favours none by inlining it. */
function sharedLoop(): Loop {
  for (const fn of [() => 0, () => '', () => ({}), () => []]) callLoop(fn, [0], 0, 0, 0, 64, createSink());
  return callLoop;
}

/**
 * A copy of the loop for one function, so that what the compiler learns of one function cannot slow another.
 * Where a page forbids generated code, the shared loop.
 */
export function privateLoop(): Loop {
  try {
    if (canCopy) {
      // Engines share what they learn between copies with the same text, hence the number.
      const loop = new Function(`return ${callLoop} // ${copies++}`)() as Loop;
      // A loop that a coverage tool has rewritten fails here, not in a measurement.
      loop(outputOf as UserFunction, [], 0, 0, 0, 0, createSink());
      return loop;
    }
  } catch {
    canCopy = false;
  }
  return sharedLoop();
}

/** Runs a loop. This call has seen several, so none is inlined into the code that times it, where it would run slower. */
export const runLoop: (loop: Loop, ...args: Parameters<Loop>) => number =
  // Named one by one, since a rest array would count as the function's allocation.
  (loop, fn, inputs, mask, params, from, to, sink) => loop(fn, inputs, mask, params, from, to, sink);

/**
 * The loop for a point. In adaptive mode the points of one function have one between them: each copy would hold the
 * function's code at another address, which alone can change its speed by a tenth.
 */
export function loopFor({ fn, plan }: Task): Loop {
  const sink = createSink();
  for (let i = 0; i < 64; i++) runLoop(i % 2 ? () => 0 : () => 1, fn, [], 0, 0, 0, 0, sink);
  if (plan.runs) return sharedLoop();
  const loop = loops.get(fn) ?? privateLoop();
  loops.set(fn, loop);
  return loop;
}
