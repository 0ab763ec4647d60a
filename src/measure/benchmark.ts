import { createResult, type Point, type Result } from '../result/result.js';
import type { Definition, Having, ParamSpace, ParamsOf, Pending } from './define/definition.js';
import { checkPointCount, createPlan, isWanted, type Plan, type Task, tasksOf } from './define/plan.js';
import { trackProgress } from './progress.js';
import { measureSweep } from './sweep.js';

/** The sweep that is running, if any. The next waits for it, or they would measure each other. */
let running: Promise<unknown> | undefined;

/**
 * Measures wall time, CPU time, memory and outputs of every case at every combination of parameters.
 * A wrong definition rejects before anything runs. A failing point becomes a row, and the others go on.
 */
export async function benchmark<
  const Space extends ParamSpace = Record<never, never>,
  Keys extends keyof Definition = never,
  Input = Pending<'setup', Keys, ParamsOf<Space>>,
  Each = 'setup' extends Keys ? Input : Pending<'setupEach', Keys, Input>,
  Output = unknown,
  Rivals = unknown,
>(definition: Definition<Space, Input, Each, Output, Rivals> & Having<Keys>): Promise<Result> {
  const plan = createPlan(definition);
  checkPointCount(plan.grid.length * plan.cases.length);
  const wanted = Array.from({ length: plan.grid.length }, (_, i) => i).filter((i) => isWanted(plan, i));
  const result = Promise.resolve(running).then(() => run(plan, wanted));
  running = result.then(
    () => {},
    () => {},
  );
  return result;
}

async function run(plan: Plan, wanted: number[]): Promise<Result> {
  const { onPoint, onProgress } = plan.definition;
  const total = wanted.length * plan.cases.length;
  const progress = trackProgress(total);
  const points: Point[] = [];
  function* combinations(): Generator<Task[]> {
    for (const combination of wanted) yield tasksOf(plan, combination);
  }
  onProgress?.(progress(0));
  const environment = await measureSweep(plan, combinations(), (point, underway) => {
    points.push(point);
    onPoint?.(point);
    onProgress?.(progress(points.length, underway));
  });
  points.sort((a, b) => (a.index ?? 0) - (b.index ?? 0));
  return createResult([environment], points, points.length === total);
}
