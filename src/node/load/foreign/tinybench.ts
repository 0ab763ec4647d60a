// Stands in for tinybench 2 to 6.
import { blanks } from './inside/blanks.js';
import { type Callable, requireFunction } from './inside/calls.js';
import { forEver, type Group, type Member, recorder } from './inside/group.js';
import { Dispatcher } from './inside/listeners.js';
import {
  type BenchOptions,
  checkUnreported,
  noteOptions,
  type TaskHooks,
  taskMember,
} from './inside/tinybench-task.js';

const STATISTICS = 'aad critical df mad max mean min moe p50 p75 p99 p995 p999 rme samplesCount sd sem variance';

/** The benches that have not been run, with where each was made. */
const waiting = new Map<Bench, string | undefined>();

/** Hands tasks over, and says whether the script goes on. If so, it is told that they have run. */
function start(bench: Bench, tasks: Task[]): boolean {
  waiting.delete(bench);
  bench.dispatchEvent({ type: 'start' });
  if (!recorder().run([groupOf(bench, tasks)])) return false;
  for (const task of tasks) {
    const statistics = { ...blanks(STATISTICS), samples: [] };
    const rest = { ...blanks('hz period totalTime'), state: 'completed', runtime: 'unknown', runtimeVersion: '' };
    task.result = { ...statistics, ...rest, latency: statistics, throughput: statistics };
  }
  for (const task of tasks) {
    for (const type of ['start', 'cycle', 'complete']) task.dispatchEvent({ type, task });
    bench.dispatchEvent({ type: 'cycle', task });
  }
  bench.dispatchEvent({ type: 'complete' });
  return true;
}

function groupOf(bench: Bench, tasks: Task[]): Group {
  const memberOf = (task: Task): Member => {
    const member = taskMember(task, task.fn, bench);
    if (!task.listensTo('start')) return member;
    const setup: Member['setup'] = (params) => {
      task.dispatchEvent({ type: 'start', task });
      return member.setup?.(params);
    };
    return { ...member, setup };
  };
  return { name: bench.name, members: tasks.map(memberOf), check: checkUnreported };
}

/** A file that runs nothing leaves that to another, which imports it. */
function collect(hasRun: boolean): Group[] {
  const unrun = [...waiting].filter(([bench]) => bench.tasks.length > 0);
  waiting.clear();
  if (!hasRun) return unrun.map(([bench]) => groupOf(bench, bench.tasks));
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
  reset(): void {}
}

export class Bench extends Dispatcher {
  declare name?: string;
  declare concurrency?: unknown;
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
    this.#tasks = this.#tasks.filter((task) => task.name !== name);
    return this;
  }

  async run(): Promise<Task[]> {
    if (this.concurrency !== this.opts.concurrency) noteOptions({ concurrency: this.concurrency });
    return start(this, this.tasks) ? this.tasks : forEver();
  }

  runSync(): Task[] {
    return start(this, this.tasks) ? this.tasks : recorder().halt();
  }

  runConcurrently(): Promise<Task[]> {
    this.concurrency = 'bench';
    return this.run();
  }

  table(convert = (task: Task): object => ({ 'Task name': task.name, 'ops/sec': Number.NaN })): object[] {
    return this.#tasks.map(convert);
  }

  todo(): this {
    return this;
  }

  async warmup(): Promise<void> {}
  async warmupConcurrently(): Promise<void> {}
  reset(): void {}
}

export const now = (): number => performance.now();
export const hrtimeNow = now;
export const nToMs = (ns: number | bigint): number => Number(ns) / 1e6;
export const mToNs = (ms: number | bigint): number => Number(ms) * 1e6;
export const formatNumber = (value: number): string => String(value);
export const performanceNowTimestampProvider = { name: 'performanceNow', fn: now, fromMs: Number, toMs: Number };
export const hrtimeNowTimestampProvider = performanceNowTimestampProvider;

export default Bench;
