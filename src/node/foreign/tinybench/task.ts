// tinybench's options and order of events, which are vitest's too.
import { asAsync, type ConcurrencyOptions, concurrencyOf } from '../../../measure/define/tinybench-concurrency.js';
import type { Adapter } from '../../../measure/timing/adapter.js';
import { adapted, type Callable, calledBare, whenDone } from '../inside/calls.js';
import type { Member } from '../inside/group.js';
import { reported } from '../inside/own-time.js';
import { givenOf, noteBudgets, noteUnused } from '../inside/unused.js';

/** The options of a bench. */
export interface BenchOptions extends ConcurrencyOptions {
  name?: string;
  setup?: Callable;
  teardown?: Callable;
  time?: number;
  warmup?: unknown;
  warmupTime?: number;
  warmupIterations?: number;
  now?: unknown;
  timestampProvider?: unknown;
  signal?: unknown;
}

/** The names of a task's hooks, and the hooks. */
export const HOOKS = ['beforeAll', 'afterAll', 'beforeEach', 'afterEach'] as const;
export type TaskHooks = Partial<Record<(typeof HOOKS)[number], Callable>>;

/** With no time to fill, tinybench makes exactly as many calls as it is told. */
function exactCounts({ time, iterations, warmup, warmupTime, warmupIterations }: BenchOptions): Member['counts'] {
  const untimed = warmup === false ? 0 : warmupTime === 0 ? warmupIterations : undefined;
  return time === 0 && iterations && untimed !== undefined ? { runs: iterations, warmup: untimed } : undefined;
}

/** Names the options that have no effect here, at the caller's place. */
export function noteOptions(options: BenchOptions): void {
  if (!exactCounts(options) || concurrencyOf(options)) {
    noteBudgets(givenOf(options, ['time', 'iterations', 'warmupTime', 'warmupIterations']));
    if (options.warmup === false)
      noteUnused(['warmup'], 'the figures are those of warm code; for cold calls, see --runs');
  }
  if (options.concurrency === 'bench') noteUnused(['concurrency'], 'tasks take turns, so that none slows another');
  noteUnused(givenOf(options, ['now', 'timestampProvider']), 'sweepbench has its own clock');
  noteUnused(givenOf(options, ['signal']), 'stop a run with Ctrl-C');
}

/** A task, as its function and its hooks are shown it. */
export interface TaskView {
  name: string;
  fn: Callable;
  opts: TaskHooks;
}

/** How a task is run: by its bench's options, with or without a pass of warm-up, and with who listens to it. */
export interface TaskRun {
  options: BenchOptions;
  warmsUp: boolean;
  /** Tells of the start of the warm-up or of the run. Given only where somebody listens. */
  announce?(type: 'warmup' | 'start'): void;
  /** Tells of its end. */
  conclude?(): void;
}

const nothing = (): void => {};

/** A task as a member. Its hooks are looked up late: vitest passes a task none, so files hand them over in `setup`. */
export function taskMember(task: TaskView, { options, warmsUp, announce, conclude }: TaskRun): Member {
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
    if (task.opts.beforeEach || task.opts.afterEach) adapter.setupEach = setupEach;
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
  let clients = concurrencyOf(options);
  if (clients && adapter.setupEach) {
    noteUnused(['concurrency'], 'beforeEach and afterEach run between calls, so those are made one at a time');
    clients = undefined;
  }
  const call = calledBare(task.fn, task);
  const member: Member = {
    name: task.name,
    fn: adapted(clients ? (asAsync(call) as Callable) : call, adapter),
    counts: clients ? { concurrency: [clients] } : exactCounts(options),
  };
  const hasHooks = options.setup || options.teardown || task.opts.beforeAll || task.opts.afterAll || announce;
  if (!hasHooks) return member;
  const afterWarmUp = (): Promise<void> => end().then(() => begin('run'));
  const isEmptyPass = member.counts?.warmup === 0;
  if (warmsUp && !isEmptyPass) adapter.afterWarmUp = afterWarmUp;
  const setup = (): Promise<void> =>
    warmsUp ? begin('warmup').then(isEmptyPass ? afterWarmUp : nothing) : begin('run');
  return { ...member, setup, teardown: () => end().then(conclude) };
}
