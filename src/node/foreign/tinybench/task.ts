// tinybench's options, which are vitest's too.
import type { Callable } from '../../../adapters/calls.js';
import {
  type ConcurrencyOptions,
  concurrencyOf,
  runsBetweenCalls,
  type TaskRun,
  type TaskView,
  taskCase,
} from '../../../adapters/tinybench-task.js';
import type { Member } from '../inside/group.js';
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

/** A task as a member: by its bench's options, with or without a pass of warm-up, and with who listens to it. */
export function taskMember(
  task: TaskView,
  {
    options,
    warmsUp,
    ...listeners
  }: Pick<TaskRun, 'announce' | 'conclude'> & { options: BenchOptions; warmsUp: boolean },
): Member {
  let clients = concurrencyOf(options);
  if (clients && runsBetweenCalls(task)) {
    noteUnused(['concurrency'], 'beforeEach and afterEach run between calls, so those are made one at a time');
    clients = undefined;
  }
  const counts = clients ? { concurrency: [clients] } : exactCounts(options);
  const warmUp = !warmsUp ? undefined : counts?.warmup === 0 ? 'empty' : 'calls';
  return { name: task.name, counts, ...taskCase(task, { ...listeners, options, warmUp, isConcurrent: !!clients }) };
}
