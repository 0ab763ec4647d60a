// A task of tinybench's as a case, with its order of hooks. That is Vitest's too, in its files and for its provider.
import type { AdaptedFunction, Adapter } from '../measure/timing/adapter.js';
import { adapted, type Callable, calledBare, whenDone } from './calls.js';
import { reported } from './own-time.js';

/** What says in tinybench, and so in Vitest, how many calls are in flight. */
export interface ConcurrencyOptions {
  concurrency?: unknown;
  threshold?: number;
  iterations?: number;
}

/** tinybench's count of calls where none is given. */
export const TINYBENCH_ITERATIONS = 64;

/** How many calls tinybench would keep in flight; undefined where it makes them one by one. Without a threshold, it starts all at once. */
export function concurrencyOf({ concurrency, threshold, iterations }: ConcurrencyOptions): number | undefined {
  if (concurrency !== 'task') return undefined;
  return Number.isFinite(threshold) ? threshold : iterations || TINYBENCH_ITERATIONS;
}

/** The names of a task's hooks, and the hooks. */
export const HOOKS = ['beforeAll', 'afterAll', 'beforeEach', 'afterEach'] as const;
export type TaskHooks = Partial<Record<(typeof HOOKS)[number], Callable>>;

/** A task, as its function and its hooks are shown it. */
export interface TaskView {
  name: string;
  fn: Callable;
  opts: TaskHooks;
}

/** How a task is run: between its bench's hooks, and with who listens to it. */
export interface TaskRun {
  options: { setup?: Callable; teardown?: Callable };
  /** Whether its hooks run once around the warm-up too, and whether that has any calls. */
  warmUp?: 'calls' | 'empty';
  isConcurrent: boolean;
  /** Tells of the start of the warm-up or of the run. Given only where somebody listens. */
  announce?(type: 'warmup' | 'start'): void;
  /** Tells of its end. */
  conclude?(): void;
}

/** A task's function, and its hooks where it has any. They work by side effect. */
export interface TaskCase {
  fn: AdaptedFunction;
  setup?(): Promise<void>;
  teardown?(): Promise<void>;
}

const nothing = (): void => {};

/** Whether a task has hooks that run between its calls, which therefore cannot be in flight together. */
export const runsBetweenCalls = ({ opts }: TaskView): boolean => !!(opts.beforeEach || opts.afterEach);

/** A task as a case. Its hooks are looked up late: vitest passes a task none, so files hand them over in `setup`. */
export function taskCase(task: TaskView, { options, warmUp, isConcurrent, announce, conclude }: TaskRun): TaskCase {
  let mode = 'run';
  const adapter: Adapter = {
    async meter(metered) {
      const batch = await metered.time();
      const ms = (metered.output() as { overriddenDuration?: unknown })?.overriddenDuration;
      await task.opts.afterEach?.call(task, mode);
      return typeof ms === 'number' ? reported(adapter, metered, ms * 1e6) : batch;
    },
  };
  const lookUpHooks = (): void => {
    // What `beforeEach` returns is no input, and must not let it be called ahead.
    const setupEach = (): unknown => whenDone(task.opts.beforeEach?.call(task, mode), nothing);
    if (runsBetweenCalls(task)) adapter.setupEach = setupEach;
  };
  const begin = async (next: 'warmup' | 'run'): Promise<void> => {
    mode = next;
    announce?.(next === 'run' ? 'start' : next);
    await options.setup?.(task, mode);
    await task.opts.beforeAll?.call(task, mode);
    lookUpHooks();
  };
  const end = async (): Promise<void> => {
    await task.opts.afterAll?.call(task, mode);
    await options.teardown?.(task, mode);
  };

  lookUpHooks();
  const call = calledBare(task.fn, task) as Callable;
  // tinybench awaits whatever a task returns, and so takes a synchronous one too.
  const fn = adapted(isConcurrent ? () => Promise.resolve(call()) : call, adapter);
  if (!(options.setup || options.teardown || task.opts.beforeAll || task.opts.afterAll || announce)) return { fn };
  const afterWarmUp = (): Promise<void> => end().then(() => begin('run'));
  if (warmUp === 'calls') adapter.afterWarmUp = afterWarmUp;
  const setup = (): Promise<void> =>
    warmUp ? begin('warmup').then(warmUp === 'empty' ? afterWarmUp : nothing) : begin('run');
  return { fn, setup, teardown: () => end().then(conclude) };
}
