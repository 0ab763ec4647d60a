import type { Params, Point } from '../../result/result.js';
import { type Axis, createGrid, type Grid } from '../../space/grid.js';
import type { MdRange } from '../../space/mdrange.js';
import type { Case } from './case.js';
import type { Definition, ParamSpace, Settings } from './definition.js';
import { refuseBeside, validateAxis, validateConcurrency, validateDefinition } from './validate.js';

/** A definition whose types have been forgotten. */
export type AnyDefinition = Definition<ParamSpace, unknown, unknown>;

/** A case or a hook. */
export type UserFunction = (input: unknown, params: unknown) => unknown;

/** How a point is measured. What is optional here has a default that depends on whether it was asked for. */
export type TaskSettings = Required<
  Pick<Settings, 'warmup' | 'timeoutMs' | 'agree' | 'cpu' | 'memory' | 'interleave' | 'latency'>
> &
  Pick<Settings, 'runs' | 'precision' | 'maxTimeMs'> &
  Pick<Definition, 'baseline' | 'rank'> &
  Pick<Point, 'mode'>;

/** What one case runs: its own hooks, or else the definition's. */
export type Hooks = Partial<Record<'setup' | 'setupEach' | 'teardown' | 'work', UserFunction>>;

/** One case of a plan. `where` is its own, which applies after the definition's. */
interface PlannedCase {
  name: string;
  fn: UserFunction;
  hooks: Hooks;
  where?(params: never): unknown;
}

/** A checked definition, with its defaults filled in. */
export interface Plan extends TaskSettings {
  definition: AnyDefinition;
  name: string;
  outputs: boolean;
  grid: Grid;
  /** Whether functions get a vector in place of named parameters. */
  vector: boolean;
  cases: PlannedCase[];
}

/** One point to measure, as plain data. */
export interface PlannedTask {
  benchmark: string;
  case: string;
  params: Params;
  /** The point's place in declared order. */
  index: number;
  settings: TaskSettings;
  /** Whether each of its repeats has to start a browser. */
  inBrowser?: boolean;
}

/** One point to measure, with its code. */
export interface Task extends PlannedTask {
  plan: Plan;
  fn: UserFunction;
  hooks: Hooks;
}

/** Past this a result no longer fits in memory with ease. */
const MOST_POINTS = 1_000_000;

/** The defaults of `precision`, of `maxTimeMs` in one process, and of `timeoutMs`. */
export const PRECISION = 0.01;
export const MAX_TIME_MS = 2000;
export const TIMEOUT_MS = 60_000;

/** A load takes several times as long as one call to build up, in every turn. */
const LOADED_MAX_TIME_MS = 8000;

function planCase(name: string, given: unknown, shared: AnyDefinition): PlannedCase {
  const own = (typeof given === 'function' ? { fn: given } : given) as Case<unknown>;
  const { setup = shared.setup, setupEach = shared.setupEach, teardown = shared.teardown, work = shared.work } = own;
  return { name, fn: own.fn, where: own.where, hooks: { setup, setupEach, teardown, work } as Hooks };
}

/** Checks a definition. `axisFor` may put other values in the place of a parameter's. */
export function createPlan(input: unknown, axisFor = (_name: string, axis: Axis): Axis => axis): Plan {
  validateDefinition(input);
  const definition = input as AnyDefinition;
  const { params = {}, fn, cases = { default: fn }, concurrency, runs } = definition;
  if (definition.firstCall) throw new TypeError('firstCall needs fresh processes: measure it with sweepbench run');
  const vector = typeof params.fill === 'function';
  if (concurrency)
    refuseBeside('concurrency', { runs, 'params.concurrency': 'concurrency' in params, 'an MdRange': vector });
  const declared = vector
    ? (params as MdRange).axes.map((axis, i) => [`v${i}`, axis] as const)
    : Object.entries(concurrency ? { ...(params as Record<string, Axis>), concurrency } : params);
  const axes = declared.map(([name, axis]) => [name, axisFor(name, axis)] as const);
  if (concurrency) validateConcurrency(axes[axes.length - 1][1]);
  for (const [name, axis] of axes) validateAxis(`params.${name}`, axis);
  return {
    definition,
    name: definition.name ?? 'benchmark',
    grid: createGrid(axes),
    vector,
    cases: Object.entries(cases).map(([name, given]) => planCase(name, given, definition)),
    mode: concurrency && 'concurrent',
    runs,
    warmup: definition.warmup ?? 0,
    precision: definition.precision,
    maxTimeMs: definition.maxTimeMs ?? (concurrency && LOADED_MAX_TIME_MS),
    timeoutMs: definition.timeoutMs ?? TIMEOUT_MS,
    agree: !!(definition.agree ?? definition.rank ?? true),
    baseline: definition.baseline,
    rank: definition.rank,
    latency: !!(concurrency ?? definition.latency),
    cpu: definition.cpu ?? true,
    memory: definition.memory ?? !concurrency,
    outputs: definition.outputs ?? true,
    interleave: definition.interleave ?? true,
  };
}

/** Refuses a sweep, or a shard of one, that has too many points. */
export function checkPointCount(points: number): void {
  if (points > MOST_POINTS) {
    throw new RangeError(
      `params make ${points} points, and the most is ${MOST_POINTS}: use fewer values, or split the sweep with --shard`,
    );
  }
}

/** Parameters as functions receive them: a copy, which they may change without changing the result. */
export function argumentOf(plan: Plan, params: Params): never {
  return (plan.vector ? Object.values(params) : { ...params }) as never;
}

/** The indices of the cases that pass the definition's `where` and their own at a combination. */
export function wantedCases(plan: Plan, combination: number): number[] {
  const passes = ({ where }: Pick<PlannedCase, 'where'>): boolean =>
    !where || !!where(argumentOf(plan, plan.grid.at(combination)));
  return passes(plan.definition) ? plan.cases.flatMap((one, i) => (passes(one) ? [i] : [])) : [];
}

/** Some cases of one combination; by default, all. */
export function tasksOf(plan: Plan, combination: number, cases = [...plan.cases.keys()]): Task[] {
  return cases.map((i) => taskAt(plan, combination * plan.cases.length + i));
}

/** The point at a place in a plan's declared order. */
export function taskAt(plan: Plan, index: number): Task {
  const { name, fn, hooks } = plan.cases[index % plan.cases.length];
  const params = plan.grid.at(Math.floor(index / plan.cases.length));
  return { plan, settings: plan, benchmark: plan.name, case: name, fn, hooks, params, index };
}
