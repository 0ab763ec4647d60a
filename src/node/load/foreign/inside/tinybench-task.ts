// tinybench's options and order of events, which are vitest's too.
import type { MeteredFunction } from '../../../../measure/timing/meter.js';
import { type Callable, calledBare, oneByOne, sourceOf, whenDone, wrapped } from './calls.js';
import { type Member, recorder } from './group.js';
import { reportedBy } from './own-time.js';

/** The options of a bench. */
export interface BenchOptions {
  name?: string;
  setup?: Callable;
  teardown?: Callable;
  time?: number;
  iterations?: number;
  warmup?: unknown;
  warmupTime?: number;
  warmupIterations?: number;
  concurrency?: unknown;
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
  const note = (keys: (keyof BenchOptions)[], why: string): void => {
    const given = keys.filter((key) => options[key] !== undefined && options[key] !== null);
    if (given.length > 0) recorder().note(`${given.join(', ')} ${given.length > 1 ? 'are' : 'is'} not used: ${why}`);
  };
  if (!exactCounts(options)) {
    note(
      ['time', 'iterations', 'warmupTime', 'warmupIterations'],
      'sweepbench warms up and measures until it is precise; see --max-time and --runs',
    );
    if (options.warmup === false) note(['warmup'], 'the figures are those of warm code; for cold calls, see --runs');
  }
  note(['concurrency'], 'calls are made one at a time');
  note(['now', 'timestampProvider'], 'sweepbench has its own clock');
  note(['signal'], 'stop a run with Ctrl-C');
}

const overriddenMs = (output: unknown): unknown => (output as { overriddenDuration?: unknown })?.overriddenDuration;

/** Throws at a time that a function reports for itself, where its text gave no sign of that. */
export function checkUnreported(output: unknown): void {
  if (typeof overriddenMs(output) === 'number')
    throw new Error('overriddenDuration is read only where the benchmark’s own function names it');
}

function reporting(fn: Callable, task: object): MeteredFunction {
  let ms: unknown;
  const keep = (output: unknown): void => {
    ms = overriddenMs(output);
  };
  const sweepbenchMeter = reportedBy(() => (typeof ms === 'number' ? ms * 1e6 : undefined));
  return Object.assign(() => whenDone(fn.call(task), keep), { sweepbenchMeter });
}

function followedBy(call: MeteredFunction, after: () => unknown): MeteredFunction {
  const inner = call.sweepbenchMeter;
  call.sweepbenchMeter = async (time, ...rest) => {
    const batch = await (inner ? inner(time, ...rest) : time());
    await after();
    return batch;
  };
  return call;
}

/** A task as a member. `task` is what its function and its hooks are shown. */
export function taskMember(task: { name: string; opts: TaskHooks }, fn: Callable, options: BenchOptions): Member {
  const { setup, teardown } = options;
  // vitest passes a task no hooks, so files hand them to it in `setup`.
  const [beforeAll, afterAll, beforeEach, afterEach] = HOOKS.map((name): Callable | undefined =>
    sourceOf(setup).includes(name) ? (...args) => task.opts[name]?.apply(task, args) : task.opts[name],
  );
  const reports = sourceOf(fn).includes('overriddenDuration');
  const call = reports ? reporting(fn, task) : afterEach ? wrapped(fn, task) : calledBare(fn, task);
  const member: Member = {
    name: task.name,
    fn: afterEach ? followedBy(call, () => afterEach.call(task, 'run')) : call,
    setupEach: reports || afterEach ? oneByOne : undefined,
    lacks: reports ? ['cpu', 'memory'] : [],
    counts: exactCounts(options),
  };
  // What it returns is no input, and must not let it be called ahead.
  if (beforeEach) member.setupEach = () => whenDone(beforeEach.call(task, 'run'), oneByOne);
  if (!(setup || teardown || beforeAll || afterAll)) return member;

  const begin = async (mode: string): Promise<void> => {
    await setup?.(task, mode);
    await beforeAll?.call(task, mode);
  };
  const end = async (mode: string): Promise<void> => {
    await afterAll?.call(task, mode);
    await teardown?.(task, mode);
  };
  // A hook that asks for the mode may do its work in the warm-up's turn alone.
  const asksMode = [setup, teardown].some((hook) => hook && hook.length > 1) || beforeAll?.length || afterAll?.length;
  return {
    ...member,
    async setup() {
      if (asksMode && options.warmup !== false) await begin('warmup').then(() => end('warmup'));
      await begin('run');
    },
    teardown: () => end('run'),
  };
}
