import type { Case } from '../measure/define/case.js';
import type { Definition } from '../measure/define/definition.js';
import { asAsync, concurrencyOf, TINYBENCH_ITERATIONS } from '../measure/define/tinybench-concurrency.js';
import type { Group, Registration, RunOptions } from './types.js';

/** Options that ask for another way of timing than ours. */
const UNSUPPORTED = ['now', 'timestampProvider'];

function caseOf({ name, fn, fnOpts = {} }: Registration, options: RunOptions): Case<object, unknown> {
  const { beforeAll, afterAll, beforeEach, afterEach } = fnOpts;
  const task = { name } as never;
  // There is no hook after a call, so `afterEach` runs before whatever comes next.
  let owesAfterEach = false;
  async function settle(): Promise<void> {
    if (owesAfterEach) await afterEach?.call(task, 'run');
    owesAfterEach = false;
  }
  async function setupEach(): Promise<void> {
    await settle();
    await beforeEach?.call(task, 'run');
    owesAfterEach = true;
  }
  const isConcurrent = !!concurrencyOf(options);
  if (isConcurrent && (beforeEach || afterEach))
    throw new TypeError(
      `sweepbench/vitest cannot run beforeEach or afterEach between calls in flight, as "${name}" asks`,
    );
  // Bound, so that it gets none of our arguments, and no wrapper is timed with it.
  const call = (fn as (...ignored: unknown[]) => unknown).bind(task, undefined, undefined);
  return {
    fn: isConcurrent ? asAsync(call) : call,
    ...((beforeEach || afterEach) && { setupEach }),
    async setup() {
      await options.setup?.(task, 'run');
      await beforeAll?.call(task, 'run');
      return task;
    },
    async teardown() {
      await settle();
      await afterAll?.call(task, 'run');
      await options.teardown?.(task, 'run');
    },
  };
}

/** Throws at a time that a function reports for itself: the time of the whole call would pass for it. */
function refuseOwnTime(output: unknown): void {
  if (typeof (output as { overriddenDuration?: unknown })?.overriddenDuration === 'number')
    throw new TypeError('sweepbench/vitest cannot honour overriddenDuration: move the untimed work to beforeEach');
}

/** A group of Vitest's as a definition, with one case for each of its benchmarks. */
export function definitionOf({ test, registrations, options = {} }: Group): Definition {
  const refused = UNSUPPORTED.find((key) => (options as Record<string, unknown>)[key]);
  if (refused) throw new TypeError(`sweepbench/vitest cannot honour the option "${refused}": leave it out`);
  const names = registrations.map(({ name }) => name);
  const repeated = names.find((name, i) => names.indexOf(name) !== i);
  if (repeated) throw new TypeError(`two benchmarks are named "${repeated}": give each its own name`);
  // These hooks work by side effect, so one benchmark must be over before the next begins.
  const holdsState =
    options.setup ||
    options.teardown ||
    registrations.some(({ fnOpts: own }) => own?.beforeAll || own?.afterAll || own?.afterEach);
  const signals = [test.context.signal, options.signal, ...registrations.map(({ fnOpts }) => fnOpts?.signal)];
  const { time, iterations = TINYBENCH_ITERATIONS, warmupIterations } = options;
  const clients = concurrencyOf(options);
  return {
    name: options.name ?? test.fullTestName,
    cases: Object.fromEntries(registrations.map((one) => [one.name, caseOf(one, options)])),
    ...(time === 0 && !clients ? { runs: iterations } : { maxTimeMs: time || undefined }),
    concurrency: clients ? [clients] : undefined,
    warmup: warmupIterations,
    interleave: !holdsState,
    signal: AbortSignal.any(signals.filter((signal) => !!signal)),
    latency: true,
    check: refuseOwnTime,
    // Vitest has no place for these.
    agree: false,
    outputs: false,
    memory: false,
  };
}
