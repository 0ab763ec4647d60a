import type { Result } from '../result/result.js';
import type { TakesDefinition } from './define/define-benchmark.js';
import { createPlan } from './define/plan.js';
import { measurePlan } from './measure-plan.js';

/**
 * Measures wall time, CPU time, memory and outputs of every case at every combination of parameters.
 * A wrong definition rejects before anything runs. A failing point becomes a row, and the others go on.
 */
export const benchmark = (async (definition: unknown): Promise<Result> =>
  measurePlan(createPlan(definition))) as TakesDefinition<'result'>;
