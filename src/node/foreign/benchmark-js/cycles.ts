// How benchmark.js calls a test: in cycles, each of a setup, some calls and a teardown.

import { adapted, type Callable, calledBare, ownCopy } from '../../../adapters/calls.js';
import type { Meter } from '../../../measure/timing/adapter.js';
import type { Member } from '../inside/group.js';
import { type Cycle, type Opener, type Test, waysOf } from './scope.js';

/** benchmark.js renews the state about this often, so a test that piles up garbage in it relies on that. */
const CYCLE_NS = 50e6;

/** A call that ends with `deferred.resolve()`. One that resolves at once costs no promise. */
function deferring(fn: Callable, benchmark: Test): Callable {
  let isResolved = false;
  let wake: ((value?: unknown) => void) | undefined;
  const keep = (resolve: typeof wake): void => {
    wake = resolve;
  };
  const deferred = {
    benchmark,
    resolve(): void {
      isResolved = true;
      wake?.();
    },
  };
  return () => {
    isResolved = false;
    wake = undefined;
    fn.call(deferred, deferred);
    return isResolved ? undefined : new Promise(keep);
  };
}

const callOf = (fn: Callable, test: Test): Callable => (test.defer ? deferring(fn, test) : calledBare(fn, test));

/** As in benchmark.js, each way gets a cycle of one call, and the first that does not throw is taken. */
async function openerOf(test: Test): Promise<Opener> {
  const errors: unknown[] = [];
  const globals = new Set(Object.keys(globalThis));
  for (const way of waysOf(test)) {
    try {
      const open = way(test);
      const { fn, teardown } = open(true);
      try {
        await callOf(fn, test)();
      } finally {
        teardown?.call(test);
      }
      return open;
    } catch (error) {
      errors.push(error);
      // Pasted, an assignment to a variable of the closure has made a global, which would mislead the next way.
      for (const name of Object.keys(globalThis)) if (!globals.has(name)) Reflect.deleteProperty(globalThis, name);
    }
  }
  // A name that is missing in one way may only have been lost in the pasting.
  throw errors.findLast((error) => !(error instanceof ReferenceError || error instanceof SyntaxError)) ?? errors.at(-1);
}

/** Tells whether a test's `count` is read during a step. */
function readsCountIn(test: Test, step: () => void): boolean {
  const { count } = test;
  let isRead = false;
  const get = (): number => {
    isRead = true;
    return count;
  };
  Object.defineProperty(test, 'count', { get, set() {}, configurable: true });
  try {
    step();
  } finally {
    Object.defineProperty(test, 'count', { value: count, writable: true });
  }
  return isRead;
}

/** How to measure a test. */
export function testMember(test: Test): Omit<Member, 'name'> {
  if (typeof test.fn === 'function' && !test.setup && !test.teardown) return { fn: callOf(test.fn, test) };

  const current: { cycle: Cycle } = { cycle: { fn: () => {} } };
  const inCycle = ownCopy(
    (open: typeof current): Callable =>
      function (deferred) {
        return open.cycle.fn.call(this, deferred);
      },
  )(current);
  let open: Opener;
  let cycleNs = 0;
  // A setup that reads the count prepares for exactly that many calls.
  let readsCount = false;
  const begin = (): void => {
    current.cycle = open();
    cycleNs = 0;
  };
  const end = (): unknown => current.cycle.teardown?.call(test);
  const meter: Meter = async ({ time, calls, eachNs }) => {
    if (cycleNs > CYCLE_NS || (readsCount && (cycleNs > 0 || calls !== test.count))) {
      end();
      test.count = calls;
      begin();
    }
    const { loop } = current.cycle;
    if (loop) loop.turns = eachNs ? 1 : calls;
    const batch = await time(loop && !eachNs ? 1 : calls);
    cycleNs += batch.elapsedNs + 1;
    return { ...batch, calls };
  };
  return {
    fn: adapted(callOf(inCycle, test), { meter }),
    async setup() {
      test.count = 1;
      open = await openerOf(test);
      readsCount = readsCountIn(test, begin);
    },
    teardown: end,
  };
}
