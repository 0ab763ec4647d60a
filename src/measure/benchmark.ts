import { createResult, type Environment, type Point, type Result } from '../result/result.js';
import { randomSeed } from '../stats/shuffle.js';
import type { TakesDefinition } from './define/define-benchmark.js';
import { checkPointCount, createPlan, type Plan, type Task, taskAt, tasksOf, wantedCases } from './define/plan.js';
import { LocalExecutor } from './execute/local-executor.js';
import { Agreement } from './point/agreement.js';
import { environmentOf, joinEnvironments } from './point/environment.js';
import { pointOf } from './point/point.js';
import { KEYS } from './point/wording.js';
import { trackProgress } from './progress.js';
import { wholeAllowance } from './schedule/allowance.js';
import { Scheduler } from './schedule/scheduler.js';

/** The sweep that is running, if any. The next waits for it, or they would measure each other. */
let running: Promise<unknown> | undefined;

/**
 * Measures wall time, CPU time, memory and outputs of every case at every combination of parameters.
 * A wrong definition rejects before anything runs. A failing point becomes a row, and the others go on.
 */
export const benchmark = (async (definition: unknown): Promise<Result> => {
  const plan = createPlan(definition);
  checkPointCount(plan.grid.length * plan.cases.length);
  const wanted = Array.from({ length: plan.grid.length }, (_, i) => wantedCases(plan, i));
  const result = Promise.resolve(running).then(() => run(plan, wanted));
  running = result.then(
    () => {},
    () => {},
  );
  return result;
}) as TakesDefinition<'result'>;

/** `wanted` has the indices of each combination's cases. */
async function run(plan: Plan, wanted: number[][]): Promise<Result> {
  const { onPoint, onProgress, signal, seed = randomSeed() } = plan.definition;
  const total = wanted.flat().length;
  const progress = trackProgress(total);
  const points: Point[] = [];
  const agreement = new Agreement();
  function* combinations(): Generator<Task[]> {
    for (const [combination, cases] of wanted.entries()) if (cases.length > 0) yield tasksOf(plan, combination, cases);
  }

  onProgress?.(progress(0));
  const executor = new LocalExecutor(plan, (index) => taskAt(plan, index));
  let environment: Environment = { ...executor.facts.environment, seed };
  try {
    await new Scheduler(seed).measure(combinations(), {
      executorOf: () => executor,
      allowanceOf: wholeAllowance,
      isAborted: () => !!signal?.aborted,
      onMeasured(measurements, underway) {
        const rivals = measurements.map((measurement) => pointOf(measurement, KEYS));
        agreement.keep(measurements);
        if (plan.agree) agreement.flag(rivals);
        rivals.forEach((point, i) => {
          environment = joinEnvironments(environment, environmentOf(measurements[i], point, seed, KEYS));
          points.push(point);
          onPoint?.(point);
          onProgress?.(progress(points.length, underway + rivals.length - i - 1));
        });
      },
    });
  } finally {
    executor.stop();
  }
  points.sort((a, b) => (a.index ?? 0) - (b.index ?? 0));
  return createResult([environment], points, points.length === total);
}
