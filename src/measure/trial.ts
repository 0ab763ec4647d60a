import type { Json, Memory, PointError, Warning } from '../result/result.js';
import type { Estimate } from '../stats/estimate.js';
import type { Batch } from './batch.js';
import type { Context } from './context.js';
import { argumentOf, type Task, type UserFunction } from './define/plan.js';
import { Tally } from './tally.js';
import { createSink, type Loop, loopFor } from './timing/loop.js';
import { Abandoned } from './timing/watchdog.js';

/** A point while it is being measured. */
export class Trial {
  readonly task: Task;
  readonly context: Context;
  readonly params: unknown;
  readonly loop: Loop;
  readonly sink = createSink();
  readonly budgetNs: number;
  input: unknown;
  needsTeardown = false;

  /** What is running, for the error's row. */
  phase = 'setup';
  status: 'ok' | 'error' | 'timeout' = 'ok';
  error?: PointError;
  /** Set when the point must make no more calls. */
  stopped = false;
  /** Wall time used so far, hooks and warm-up included. */
  spentNs = 0;

  /** Recent calls, the time in them and the time with their hooks, from which batches are sized. Older ones fade. */
  readonly recent = { calls: 0, elapsedNs: 0, spentNs: 0 };
  /** Batches that nothing preempted: how many, their time, and the part of it that the function spent waiting. */
  readonly undisturbed = { batches: 0, elapsedNs: 0, waitedNs: 0 };
  /** Inputs that `setupEach` has made, and how many were new; -1 once one was not. */
  readonly fresh = { objects: new WeakSet<object>(), last: undefined as unknown, distinct: 0 };
  /** The latest batch, which stands in for samples where the time ran out before any was taken. */
  latest?: Batch;
  /** Time at the start of a visit that goes to refilling caches, and is not counted. */
  leadNs = 0;
  /** Whether the function has pauses of its own, and so is measured in long visits apart from the others. */
  pausing = false;
  /** Visits that were not counted because the compiler ran beside them. */
  skippedVisits = 0;
  tally: Tally;
  estimate?: Estimate;

  readonly outputs: Json[] = [];
  readonly metrics = new Map<string, number[]>();
  /** Readings of each memory figure, in bytes a call. */
  readonly memory: Record<keyof Memory, number[]> = { allocated: [], peak: [], retained: [] };
  leakyReadings = 0;
  /** Whether array buffers came or went in any watched call. */
  buffers?: boolean;
  readonly warnings: Warning[] = [];

  constructor(task: Task, context: Context) {
    const { plan } = task;
    this.task = task;
    this.context = context;
    this.params = argumentOf(plan, task.params);
    this.input = this.params;
    this.loop = loopFor(task);
    this.budgetNs = plan.runs ? Number.POSITIVE_INFINITY : plan.maxTimeMs * 1e6;
    this.tally = new Tally(!!plan.runs);
  }

  /** Sets the samples so far aside as warm-up. */
  restart(): void {
    this.tally = new Tally(false);
    this.estimate = undefined;
  }

  enter(phase: string): void {
    this.phase = phase;
    this.context.watchdog.advance();
    this.context.mark?.(this.task, phase);
  }

  /** Runs a step of the measurement, unless the point has stopped. What the step throws fails the point. */
  async attempt(step: () => Promise<unknown>): Promise<void> {
    const { context } = this;
    if (context.signal?.aborted) this.stopped = true;
    if (this.stopped) return;
    await context.turn?.(context);
    await step().catch((reason) => this.fail(reason));
    this.sink.value = undefined;
  }

  /** Calls a hook and awaits it. */
  async hook(phase: string, hook: UserFunction, first: unknown): Promise<unknown> {
    const { host, watchdog } = this.context;
    this.enter(phase);
    const start = host.now();
    const value = await watchdog.guard(() => hook(first, this.params));
    const elapsedNs = host.now() - start;
    this.spentNs += elapsedNs;
    this.checkTimeout(elapsedNs);
    return value;
  }

  /** Synchronous code cannot be interrupted, but it can be found to have taken too long. */
  checkTimeout(elapsedNs: number): void {
    if (elapsedNs > this.task.plan.timeoutMs * 1e6) throw new Abandoned();
  }

  /** Stops the point. Only its first failure is reported. */
  fail(reason: unknown): void {
    this.stopped = true;
    const abandoned = reason instanceof Abandoned;
    if (this.error || (abandoned && this.context.signal?.aborted)) return;
    this.status = abandoned ? 'timeout' : 'error';
    this.error = abandoned ? timeoutError(this.phase, this.task.plan.timeoutMs) : describeError(this.phase, reason);
  }

  warn(code: string, message: string): void {
    if (!this.warnings.some((warning) => warning.code === code)) this.warnings.push({ code, message });
  }
}

/** The error of a point that ran out of time. */
export function timeoutError(phase: string, timeoutMs: number): PointError {
  return { phase, message: `did not finish within ${timeoutMs} ms: raise timeoutMs if it needs longer` };
}

/** Describes anything that can be thrown. */
export function describeError(phase: string, reason: unknown): PointError {
  try {
    const { message, stack } = Object(reason);
    const text = message ?? (typeof reason === 'object' ? JSON.stringify(reason) : reason);
    const error = { phase, message: (String(text) || String(reason)).slice(0, 4000) };
    return typeof stack === 'string' ? { ...error, stack: stack.slice(0, 8000) } : error;
  } catch {
    return { phase, message: 'threw a value that cannot be shown' };
  }
}
