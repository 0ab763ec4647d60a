// The plans of definitions whose calls are not warm and made one at a time.
import type { Axis } from '../space/grid.js';
import { type AnyDefinition, createPlan } from './define/plan.js';
import { validateDefinition } from './define/validate.js';
import { LoadedPoint } from './execute/loaded-point.js';
import type { OpeningPlan } from './execute/local-executor.js';

/** A load takes several times as long as one call to build up, in every turn. */
const LOADED_MAX_TIME_MS = 8000;

function refuse(key: string, clashes: Record<string, unknown>): void {
  const clash = Object.keys(clashes).find((name) => clashes[name]);
  if (clash) throw new TypeError(`${key} does not go with ${clash}: leave one out`);
}

/** A definition as `validateDefinition` takes it. Anything else is left for that to refuse. */
export function withoutModes(input: unknown): unknown {
  const { firstCall, concurrency } = Object(input) as AnyDefinition;
  return firstCall || concurrency ? { ...(input as object), firstCall: undefined, concurrency: undefined } : input;
}

/** As `createPlan`, and heeds `firstCall` and `concurrency`. */
export function createPlanWithMode(input: unknown, axisFor?: (name: string, axis: Axis) => Axis): OpeningPlan {
  const { firstCall = false, concurrency } = Object(input) as AnyDefinition;
  const definition = withoutModes(input) as AnyDefinition;
  validateDefinition(definition);
  if (typeof firstCall !== 'boolean')
    throw new TypeError(`firstCall must be true or false, but is ${JSON.stringify(firstCall)}`);
  const { params = {}, runs, warmup, memory = false, maxTimeMs = LOADED_MAX_TIME_MS } = definition;
  if (firstCall) {
    refuse('firstCall', { concurrency, warmup });
    // A process makes no other call. The definition's `runs` counts processes.
    return { ...createPlan(definition, axisFor), mode: 'first-call', runs: 1 };
  }
  if (concurrency === undefined) return createPlan(definition, axisFor);
  refuse('concurrency', {
    runs,
    'params.concurrency': 'concurrency' in params,
    'an MdRange': typeof params.fill === 'function',
  });
  const plan = createPlan(
    { ...definition, params: { ...params, concurrency }, latency: true, memory, maxTimeMs },
    axisFor,
  );
  for (const value of plan.grid.axes[plan.grid.axes.length - 1][1])
    if (!Number.isSafeInteger(value) || (value as number) < 1)
      throw new TypeError(`concurrency must be a whole number of 1 or more, but is ${JSON.stringify(value)}`);
  return { ...plan, mode: 'concurrent', Opened: LoadedPoint };
}
