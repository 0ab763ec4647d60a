// `firstCall` needs fresh processes, so only a worker heeds it. `createPlan` refuses the key.
import { type AnyDefinition, createPlan, type Plan } from '../../../measure/define/plan.js';
import { refuseBeside } from '../../../measure/define/validate.js';
import type { Axis } from '../../../space/grid.js';

/** A definition as `validateDefinition` takes it. Anything else is left for that to refuse. */
export function withoutFirstCall(input: unknown): unknown {
  return (input as AnyDefinition | undefined)?.firstCall ? { ...(input as object), firstCall: undefined } : input;
}

/** As `createPlan`, and heeds `firstCall`. */
export function createWorkerPlan(definition: AnyDefinition, axisFor: (name: string, axis: Axis) => Axis): Plan {
  const { firstCall = false, concurrency, warmup } = definition;
  if (typeof firstCall !== 'boolean')
    throw new TypeError(`firstCall must be true or false, but is ${JSON.stringify(firstCall)}`);
  if (!firstCall) return createPlan(definition, axisFor);
  refuseBeside('firstCall', { concurrency, warmup });
  // A process makes no other call. The definition's `runs` counts processes.
  return { ...createPlan(withoutFirstCall(definition), axisFor), mode: 'first-call', runs: 1 };
}
