import {
  concurrencyOf,
  runsBetweenCalls,
  type TaskRun,
  type TaskView,
  TINYBENCH_ITERATIONS,
  taskCase,
} from '../adapters/tinybench-task.js';
import type { Case } from '../measure/define/case.js';
import type { Definition } from '../measure/define/definition.js';
import type { Group, Registration, RunOptions } from './types.js';

/** Options that ask for another way of timing than ours. */
const UNSUPPORTED = ['now', 'timestampProvider'];

function caseOf({ name, fn, fnOpts = {} }: Registration, options: RunOptions): Case<object, unknown> {
  const task = { name, fn, opts: fnOpts } as TaskView;
  const isConcurrent = !!concurrencyOf(options);
  if (isConcurrent && runsBetweenCalls(task))
    throw new TypeError(
      `sweepbench/vitest cannot run beforeEach or afterEach between calls in flight, as "${name}" asks`,
    );
  return taskCase(task, { options: options as TaskRun['options'], isConcurrent });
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
    // Vitest has no place for these.
    agree: false,
    outputs: false,
    memory: false,
  };
}
