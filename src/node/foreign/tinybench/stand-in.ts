// Stands in for tinybench 2 to 6.

import { type Callable, requireFunction } from '../../../adapters/calls.js';
import type { TaskHooks } from '../../../adapters/tinybench-task.js';
import { blanks } from '../inside/blanks.js';
import { forEver, type Group, type Member, recorder } from '../inside/group.js';
import { Dispatcher } from '../inside/listeners.js';
import { type BenchOptions, noteOptions, taskMember } from './task.js';

const STATISTICS = 'aad critical df mad max mean min moe p50 p75 p99 p995 p999 rme samplesCount sd sem variance';

/** The benches that have not been run, with where each was made. */
const waiting = new Map<Bench, string | undefined>();

/** The benches whose `warmup` method was called. */
const warmed = new WeakSet<Bench>();

/** Version 2 warms up when it is asked to, and later ones unless they are asked not to. */
function warmsUp(bench: Bench): boolean {
  return warmed.has(bench) || (recorder().versions.tinybench !== 2 && bench.opts.warmup !== false);
}

/** Gives a task its blank result, and tells its listeners and its bench's. */
function conclude(task: Task): void {
  const statistics = { ...blanks(STATISTICS), samples: [] };
  const rest = { ...blanks('hz period totalTime'), state: 'completed', runtime: 'unknown', runtimeVersion: '' };
  task.result = { ...statistics, ...rest, latency: statistics, throughput: statistics };
  for (const [target, type] of [
    [task, 'cycle'],
    [task.bench, 'cycle'],
    [task, 'complete'],
  ] as const)
    target.dispatchEvent({ type, task });
}

function announceRun(bench: Bench): void {
  if (warmsUp(bench) && !warmed.has(bench)) bench.dispatchEvent({ type: 'warmup' });
  bench.dispatchEvent({ type: 'start' });
}

/** Hands tasks over, and says whether the script goes on. If so, it is told that they have run. */
function start(bench: Bench, tasks: Task[]): boolean {
  waiting.delete(bench);
  announceRun(bench);
  if (!recorder().run([groupOf(bench, tasks)])) return false;
  for (const task of warmsUp(bench) ? tasks : []) task.dispatchEvent({ type: 'warmup', task });
  for (const task of tasks) {
    task.dispatchEvent({ type: 'start', task });
    conclude(task);
  }
  bench.dispatchEvent({ type: 'complete' });
  return true;
}

function groupOf(bench: Bench, tasks: Task[]): Group {
  const memberOf = (task: Task): Member => {
    const isHeard = task.listensTo('warmup') || task.listensTo('start');
    return taskMember(task, {
      options: bench,
      warmsUp: warmsUp(bench),
      announce: isHeard ? (type) => task.dispatchEvent({ type, task }) : undefined,
      conclude: () => recorder().quietly(() => conclude(task)),
    });
  };
  return { name: bench.name, members: tasks.map(memberOf) };
}

/** A file that runs nothing leaves that to another, which imports it. */
function collect(hasRun: boolean): Group[] {
  const unrun = [...waiting].filter(([bench]) => bench.tasks.length > 0);
  waiting.clear();
  if (!hasRun) {
    for (const [bench] of unrun) announceRun(bench);
    return unrun.map(([bench]) => groupOf(bench, bench.tasks));
  }
  for (const [, stack] of unrun) recorder().note('this bench is left out, since the script does not run it', stack);
  return [];
}

export class Task extends Dispatcher {
  readonly runs = 0;
  result?: object;

  constructor(
    readonly bench: Bench,
    readonly name: string,
    readonly fn: Callable,
    readonly opts: TaskHooks = {},
  ) {
    super();
    requireFunction(fn, name);
  }

  async run(): Promise<this> {
    return start(this.bench, [this]) ? this : forEver();
  }

  runSync(): this {
    return start(this.bench, [this]) ? this : recorder().halt();
  }

  async warmup(): Promise<void> {}
  warmupSync(): void {}

  reset(): void {
    this.dispatchEvent({ type: 'reset', task: this });
  }
}

export class Bench extends Dispatcher {
  declare name?: string;
  declare concurrency?: unknown;
  declare threshold?: number;
  readonly runtime = 'unknown';
  readonly runtimeVersion = '';
  readonly opts: BenchOptions;
  readonly todos = [];
  #tasks: Task[] = [];

  constructor(options: BenchOptions = {}) {
    super();
    this.opts = options;
    // In tinybench 2, `warmup` is a method, and later a setting.
    Object.assign(this, options, { warmup: options.warmup === false ? false : this.warmup });
    noteOptions(options);
    waiting.set(this, new Error().stack);
    recorder().atEnd(collect);
  }

  get tasks(): Task[] {
    return [...this.#tasks];
  }

  get results(): unknown[] {
    return this.#tasks.map((task) => task.result);
  }

  add(name: unknown, fn: Callable, hooks?: TaskHooks): this {
    const task = new Task(this, String(name), fn, hooks);
    this.#tasks.push(task);
    this.dispatchEvent({ type: 'add', task });
    return this;
  }

  getTask(name: string): Task | undefined {
    return this.#tasks.find((task) => task.name === name);
  }

  remove(name: string): this {
    const task = this.getTask(name);
    this.#tasks = this.#tasks.filter((other) => other !== task);
    if (task) this.dispatchEvent({ type: 'remove', task });
    return this;
  }

  async run(): Promise<Task[]> {
    if (this.concurrency !== this.opts.concurrency) noteOptions({ concurrency: this.concurrency });
    return start(this, this.tasks) ? this.tasks : forEver();
  }

  runSync(): Task[] {
    return start(this, this.tasks) ? this.tasks : recorder().halt();
  }

  runConcurrently(threshold = Number.POSITIVE_INFINITY, mode = 'bench'): Promise<Task[]> {
    this.concurrency = mode;
    this.threshold = threshold;
    return this.run();
  }

  table(convert = (task: Task): object => ({ 'Task name': task.name, 'ops/sec': Number.NaN })): object[] {
    return this.#tasks.map(convert);
  }

  todo(): this {
    return this;
  }

  async warmup(): Promise<void> {
    warmed.add(this);
    this.dispatchEvent({ type: 'warmup' });
  }

  warmupConcurrently(): Promise<void> {
    return this.warmup();
  }

  reset(): void {
    this.dispatchEvent({ type: 'reset' });
    for (const task of this.#tasks) task.reset();
  }
}

export const now = (): number => performance.now();
export const hrtimeNow = now;
export const nToMs = (ns: number | bigint): number => Number(ns) / 1e6;
export const mToNs = (ms: number | bigint): number => Number(ms) * 1e6;
export const formatNumber = (value: number): string => String(value);
export const performanceNowTimestampProvider = { name: 'performanceNow', fn: now, fromMs: Number, toMs: Number };
export const hrtimeNowTimestampProvider = performanceNowTimestampProvider;

const blank = (): number => Number.NaN;
const no = (): undefined => undefined;

export {
  blank as calibrateTimerOverhead,
  blank as estimateResolution,
  blank as medianAbsoluteDeviation,
  no as classifyTimerSaturation,
  no as detectTimerSaturation,
};

export default Bench;
