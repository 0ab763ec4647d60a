import type { CpuReading, MemoryUse } from '../../host/host.js';
import { argumentOf, type Task, type UserFunction } from '../define/plan.js';
import { adapterOf, setupEachOf } from './adapter.js';
import { Backlog } from './backlog.js';
import type { WatchedBatch } from './batch.js';
import { timeRow } from './call-row.js';
import { CpuAccount } from './cpu-account.js';
import { FreshInputs } from './fresh-inputs.js';
import type { Instruments } from './instruments.js';
import { createSink, type Loop, loopFor, outputOf, runLoop } from './loop.js';
import { watchWithoutOwn } from './own-bytes.js';
import { Pace } from './pace.js';
import { Abandoned } from './watchdog.js';

/**
 * Our own code around a batch takes less than this. More is another process' time, and if batches were shortened for it,
 * a quick function would never get the calls that have it compiled.
 */
const MOST_OWN_NS = 20e3;

/** How a batch is made. */
export interface BatchOptions {
  /** `call` unless it is given. */
  phase?: 'warmup';
  /** Whether the memory probe watches. */
  watched?: boolean;
  /** Whether the watched calls start on an empty page of the heap. */
  onFreshPage?: boolean;
  /** How far back the pace should remember. By default, a few batches. */
  horizonNs?: number;
  /** Times each call alone, by the wall clock only, and receives the times. */
  eachNs?: Float64Array;
}

/** Runs one point's code: its hooks, and its function in timed batches. */
export class Caller {
  readonly task: Task;
  readonly instruments: Instruments;
  readonly backlog: Backlog;
  /** As the function and its hooks get them. */
  readonly params: unknown;
  readonly #loop: Loop;
  readonly #sink = createSink();
  readonly #ownSink = createSink();
  readonly #account = new CpuAccount();
  readonly #fresh = new FreshInputs();
  #pace: Pace;
  #input: unknown;
  #phase = 'setup';
  #stopped = false;
  #hasAwaited = false;
  /** What the batch under way has spent on looking for work that it left. */
  #lookNs = 0;

  constructor(task: Task, instruments: Instruments) {
    this.task = task;
    this.instruments = instruments;
    this.backlog = new Backlog(task, instruments);
    this.params = argumentOf(task.plan, task.params);
    this.#input = this.params;
    this.#loop = loopFor(task);
    this.#pace = new Pace(instruments.clock);
  }

  /** What is running, or ran last. */
  get phase(): string {
    return this.#phase;
  }

  /** What `setup` made. */
  get input(): unknown {
    return this.#input;
  }

  get isStopped(): boolean {
    return this.#stopped;
  }

  /** Whether any call has returned a promise. */
  get hasAwaited(): boolean {
    return this.#hasAwaited;
  }

  get pace(): Pick<Pace, 'callNs' | 'spanCalls'> {
    return this.#pace;
  }

  /** The calls in one batch of about this length. */
  batchCalls(batchNs: number): number {
    return this.#pace.batchCalls(batchNs, setupEachOf(this.task) && this.#fresh.mostAhead);
  }

  /** Forgets how long the calls so far took. */
  resetPace(): void {
    this.#pace = new Pace(this.instruments.clock);
  }

  /** Returns the last call's output, and lets go of it. */
  takeOutput(): unknown {
    const output = outputOf(this.#sink);
    this.#sink.value = undefined;
    return output;
  }

  /** Ends a batch that is waiting for a call, should that call ever settle. */
  stop(): void {
    this.#stopped = true;
  }

  /** Runs `setup`, and returns the input that it made. */
  async setUp(setup: UserFunction): Promise<unknown> {
    this.#input = await this.hook('setup', setup, this.params);
    return this.#input;
  }

  async endWarmUp(): Promise<void> {
    const afterWarmUp = adapterOf(this.task)?.afterWarmUp;
    if (afterWarmUp) await this.hook('setup', afterWarmUp, this.#input);
  }

  async tearDown(teardown?: UserFunction): Promise<void> {
    const input = this.#input;
    this.#input = undefined;
    if (teardown) await this.hook('teardown', teardown, input);
  }

  /** Calls a hook and awaits it. */
  async hook(phase: string, hook: UserFunction, first: unknown): Promise<unknown> {
    const { host, watchdog } = this.instruments;
    this.enter(phase);
    const start = host.now();
    const value = await watchdog.guard(() => hook(first, this.params)).finally(() => watchdog.release());
    this.checkTimeout(host.now() - start);
    return value;
  }

  /** Makes and times some calls, each with its `setupEach`. */
  async batch(calls: number, options: BatchOptions = {}): Promise<WatchedBatch> {
    const { host, watchdog, signal } = this.instruments;
    if (signal?.aborted) throw new Abandoned();
    const start = host.now();
    this.#lookNs = 0;
    const meter = adapterOf(this.task)?.meter;
    const time = (count = calls): Promise<WatchedBatch> => this.#prepareAndTime(count, options);
    const output = (): unknown => outputOf(this.#sink);
    const { instruments } = this;
    const batch = await watchdog.guard(
      meter ? () => meter({ calls, time, output, instruments, eachNs: options.eachNs }) : time,
    );
    const isBare = !meter && !setupEachOf(this.task) && !this.backlog.isWatching;
    const mostNs = isBare ? batch.elapsedNs + batch.lostNs + MOST_OWN_NS : Number.POSITIVE_INFINITY;
    const spentNs = Math.min(host.now() - start - this.#lookNs, mostNs);
    this.#pace.record(calls, batch.elapsedNs, spentNs, options.horizonNs ?? 0);
    this.checkTimeout(batch.elapsedNs / calls);
    return batch;
  }

  /** Says what is about to run. */
  enter(phase: string): void {
    this.#phase = phase;
    this.instruments.watchdog.advance();
    this.instruments.mark?.(this.task, phase);
  }

  /** Synchronous code cannot be interrupted, but it can be found to have taken too long. */
  checkTimeout(elapsedNs: number): void {
    if (elapsedNs > this.task.plan.timeoutMs * 1e6) throw new Abandoned();
  }

  async #prepareAndTime(calls: number, { phase, watched, onFreshPage, eachNs }: BatchOptions): Promise<WatchedBatch> {
    const setupEach = setupEachOf(this.task);
    const inputs = setupEach ? await this.freshInputs(setupEach, calls) : [this.#input];
    if (this.#stopped) throw new Abandoned();
    this.enter(phase ?? 'call');
    if (this.backlog.isWatching) await this.backlog.beforeBatch();
    // The first reading after other work is several times slower than the calibrated ones, so it is spent here.
    if (setupEach) this.instruments.host.cpu?.();
    if (eachNs) {
      const row = { loop: this.#loop, fn: this.task.fn, inputs, params: this.params, sink: this.#sink };
      return timeRow(row, eachNs.subarray(0, calls), this.instruments.host, () => this.#stopped);
    }
    if (!watched) return this.#timeCalls(inputs, calls, false);
    return watchWithoutOwn(calls, (count, ownLoop) => {
      if (onFreshPage && !ownLoop) this.instruments.host.memory?.freshPage?.();
      return this.#timeCalls(inputs, count, true, ownLoop);
    });
  }

  /** Makes the inputs of some calls. */
  async freshInputs(setupEach: UserFunction, count: number): Promise<unknown[]> {
    const inputs: unknown[] = [];
    this.enter('setupEach');
    while (inputs.length < count && !this.#stopped) {
      this.instruments.watchdog.advance();
      let input = setupEach(this.#input, this.params);
      if (typeof (input as PromiseLike<unknown>)?.then === 'function') input = await input;
      inputs.push(input);
      this.#fresh.note(input);
    }
    return inputs;
  }

  async #timeCalls(inputs: unknown[], calls: number, watched: boolean, loop = this.#loop): Promise<WatchedBatch> {
    const { host, watchdog, clock } = this.instruments;
    const { fn } = this.task;
    const isOwn = loop !== this.#loop;
    const sink = isOwn ? this.#ownSink : this.#sink;
    const params = this.params;
    const mask = inputs.length > 1 ? -1 : 0;
    let memory: MemoryUse | undefined;
    let before: CpuReading | undefined;
    let after: CpuReading | undefined;
    let earlier: number;
    let start: number;
    let end: number;
    let awaits = 0;
    const stopWatching = watched ? host.memory?.watch?.(isOwn) : undefined;
    try {
      before = host.cpu?.();
      earlier = host.now();
      start = host.now();
      let next = runLoop(loop, fn, inputs, mask, params, 0, calls, sink);
      while (next > 0) {
        sink.value = await sink.value;
        awaits++;
        if (this.#stopped) throw new Abandoned();
        watchdog.advance();
        next = next < calls ? runLoop(loop, fn, inputs, mask, params, next, calls, sink) : 0;
      }
      end = host.now();
      after = host.cpu?.();
    } finally {
      memory = stopWatching?.();
    }
    // Reading the clock gets several times cheaper than it was when calibrated, once that code is compiled.
    const elapsedNs = Math.max(end - start - Math.min(clock.wallOverheadNs, start - earlier), 0);
    const batch = { calls, batches: 1, elapsedNs, lostNs: 0, userNs: 0, systemNs: 0, besideNs: 0, memory, awaits };
    this.#hasAwaited ||= awaits > 0 && !isOwn;
    if (before && after && !isOwn) this.#account.charge(batch, before, after);
    if (this.backlog.isWatching && !isOwn) this.#lookNs += await this.backlog.afterBatch(batch);
    return batch;
  }
}
