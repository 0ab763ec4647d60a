import { calibrate } from '../../host/clock.js';
import { CallTimes } from '../../stats/call-times.js';
import type { Task } from '../define/plan.js';
import { visibleBytes } from '../memory/input-size.js';
import { MemoryReadings } from '../memory/readings.js';
import type { RunWatcher } from '../memory/run-growth.js';
import { type Subject, watch } from '../memory/subject.js';
import { adapterOf, setupEachOf } from '../timing/adapter.js';
import { type Batch, sumBatches } from '../timing/batch.js';
import { Caller } from '../timing/caller.js';
import { Flight } from '../timing/flight.js';
import type { Instruments } from '../timing/instruments.js';
import { timeSingleCalls } from '../timing/single-calls.js';
import { type Visit, type VisitPlan, visit } from '../timing/visit.js';
import type { Finding, Order } from './executor.js';
import { Observer } from './observer.js';

/** Less growth than this during `setup` may be hidden by a collection, so the input itself is looked at. */
const LEAST_SEEN_BYTES = 1e6;

/** Single calls are folded into their histogram this many at a time. */
const SINGLES_ROOM = 8192;

/**
 * The calls that had the core to themselves give the percentiles, and under load those that were warm, unless they are
 * fewer than this share of the others.
 */
const LEAST_FIT_SHARE = 0.1;

/** A point in the process that runs it, from its `setup` to its `teardown`. */
export class OpenPoint {
  readonly caller: Caller;
  /** With `concurrency`, it makes every call but the first few. */
  readonly flight?: Flight;
  readonly #observer: Observer;
  readonly #runWatcher: RunWatcher;
  #subject?: Subject;
  #singles?: CallTimes[];
  #isSetUp = false;
  #inputBytes = 0;
  #runs = 0;

  constructor(task: Task, instruments: Instruments, runWatcher: RunWatcher) {
    this.caller = new Caller(task, instruments);
    if (task.plan.mode === 'concurrent') this.flight = new Flight(this.caller);
    this.#observer = new Observer(this.caller);
    this.#runWatcher = runWatcher;
  }

  /** The point as the memory pass sees it; undefined where memory is not measured. */
  get underWatch(): Subject | undefined {
    return adapterOf(this.caller.task)?.lacks?.allocated ? undefined : this.#subject;
  }

  get #warmUpCalls(): number {
    const { task } = this.caller;
    return task.plan.warmup || (adapterOf(task)?.afterWarmUp && !task.plan.mode ? 1 : 0);
  }

  /** The times of single calls: those that are fit to give percentiles, and the others. */
  get #callTimes(): CallTimes[] {
    this.#singles ??= [new CallTimes(SINGLES_ROOM), new CallTimes(SINGLES_ROOM)];
    return this.#singles;
  }

  get inputBytes(): number {
    return this.#inputBytes;
  }

  async open(): Promise<Finding<'open'>> {
    const { memory } = this.caller.instruments.host;
    const { setup } = this.caller.task.hooks;
    const before = setup ? (memory?.used() ?? 0) : 0;
    const input = setup && (await this.caller.setUp(setup));
    this.#isSetUp = true;
    if (!setup) return { bytes: 0, bySideEffect: false };
    const growth = (memory?.used() ?? 0) - before;
    this.#inputBytes = growth > LEAST_SEEN_BYTES ? growth : visibleBytes(input);
    return { bytes: this.#inputBytes, bySideEffect: input === undefined };
  }

  async begin({ slowNs, memory }: Order<'begin'>): Promise<Finding<'begin'>> {
    const { caller } = this;
    const { runs } = caller.task.plan;
    const probe = caller.instruments.host.memory;
    if (memory && probe) this.#subject = { caller, probe, readings: new MemoryReadings() };
    await this.#observer.observeInput();
    let firstCallNs: number | undefined;
    for (let call = 0; call < this.#warmUpCalls; call++) {
      const { elapsedNs } = await caller.batch(1, { phase: 'warmup' });
      firstCallNs ??= elapsedNs;
      if (call === 0) this.#observer.follow();
      await caller.instruments.pauseIfDue();
    }
    await caller.endWarmUp();
    const observed = await (runs ? this.run() : this.#observedCall());
    // Not before, since a first call may start what later ones use.
    caller.backlog.start();
    const batch = runs ? observed : await this.#secondCall(caller.pace.callNs > slowNs);
    if (!runs) {
      await this.#observer.observeAgain();
      await this.#tryForBacklog();
    }
    // However little time there is, no call that was made alone may be a sample of a load.
    const last = this.flight ? await this.flight.visit(this.#callTimes[1]) : { ...batch, callNs: caller.pace.callNs };
    return { firstCallNs: firstCallNs ?? observed.elapsedNs, batch: sumBatches([last]), callNs: last.callNs };
  }

  async #observedCall(): Promise<Batch> {
    const batch = await (this.#subject ? watch(this.#subject, 'as it is') : this.caller.batch(1));
    await this.#observer.observe();
    return batch;
  }

  /** The first call may have paid for compiling and for lazy set-up, so it says little about the next. */
  #secondCall(isSlow: boolean): Promise<Batch> {
    const subject = this.#subject;
    this.caller.resetPace();
    if (!subject?.probe.watch || !isSlow) return this.caller.batch(1, { phase: 'warmup' });
    // A slow function gets no other call for its memory to be watched in.
    subject.readings.restartUse();
    subject.probe.collect();
    return watch(subject, 'collected');
  }

  /** Makes batches until it is known whether they leave work behind. */
  async #tryForBacklog(): Promise<void> {
    const { caller } = this;
    const { memory } = caller.instruments.host;
    while (caller.backlog.trialCalls) {
      memory?.holdCompiler?.(true);
      // Inputs may not be made ahead of their calls until they are known to be distinct.
      const calls = setupEachOf(caller.task) ? 1 : caller.backlog.trialCalls;
      await caller.batch(calls, { phase: 'warmup' }).finally(() => memory?.holdCompiler?.(false));
    }
  }

  visit(plan: VisitPlan): Promise<Visit> {
    return this.flight?.visit(this.#callTimes[plan.warming ? 1 : 0]) ?? visit(this.caller, plan);
  }

  observeLate(): Promise<void> {
    return this.#observer.observeLate();
  }

  /** Makes one run of fixed mode. */
  async run(): Promise<Batch> {
    const { runs = 0, mode } = this.caller.task.plan;
    const done = this.#runs++;
    // Where the first call is what is measured, the code that it leaves behind is its own.
    const isFirst = done + this.#warmUpCalls === 0 && !mode;
    const batch = await (this.#subject
      ? this.#runWatcher.run(this.#subject, runs - done, isFirst, () => this.#observer.observe())
      : this.#observedCall());
    await this.caller.instruments.pauseIfDue();
    return sumBatches([batch]);
  }

  timeSingles(plan: Order<'singles'>): Promise<void> {
    return timeSingleCalls(this.caller, plan, this.#callTimes);
  }

  async tearDown(): Promise<void> {
    if (this.#isSetUp) await this.caller.tearDown(this.caller.task.hooks.teardown);
  }

  findings(): Finding<'close'> {
    const { task, instruments } = this.caller;
    const { host, clock } = instruments;
    const warmClock = task.plan.latency && clock.resolutionNs ? calibrate(host) : undefined;
    const leastCount = (this.#singles?.[1].count ?? 0) * LEAST_FIT_SHARE;
    const singles = this.#singles?.find(({ count }) => count > leastCount)?.describe();
    const losses = { ...instruments.losses, ...this.#subject?.readings.losses, ...adapterOf(task)?.lacks };
    const memory = this.#subject?.readings.findings(losses) ?? null;
    return { ...this.#observer.observations(), singles, warmClock, memory, losses, hasSetupEach: !!setupEachOf(task) };
  }
}
