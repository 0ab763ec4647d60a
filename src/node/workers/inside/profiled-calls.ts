// A worker's part of the profile pass. It makes the calls and says when it made them; the command runs the profilers.
import { detectHost } from '../../../host/detect.js';
import type { Plan, Task } from '../../../measure/define/plan.js';
import { describeError } from '../../../measure/execute/errors.js';
import { OpenPoint } from '../../../measure/execute/open-point.js';
import { RunWatcher } from '../../../measure/memory/run-growth.js';
import { type Adapter, adapterOf, setupEachOf } from '../../../measure/timing/adapter.js';
import { Instruments, type Marker } from '../../../measure/timing/instruments.js';
import { loopFor } from '../../../measure/timing/loop.js';
import { Abandoned } from '../../../measure/timing/watchdog.js';
import type { Calls, Landmarks, ProfileStep, Span, StepAnswer } from '../profile-steps.js';
import { firstMarks, markClock, nowMs } from './clock-marks.js';

/** Long beside our own work between two batches. */
const BATCH_NS = 5e6;

/** Where `setupEach` takes most of the time, calling is given up at this many times the length asked for. */
const MOST_OVERRUN = 3;

/**
 * Only its time tells whether code after an `await` is a call's or a `setupEach`'s, and the two clocks can be matched
 * only to some tens of microseconds. So the two are kept this far apart, and each gap is one more mark.
 */
const GAP_MS = 0.25;

/** The fractions of its multiples spread evenly. `Math.random` may be the user's, and seeded. */
const GOLDEN_RATIO = 0.618034;

/** Carries out the steps of the profile pass, for one point at a time. */
export class ProfiledCalls {
  readonly #instruments: Instruments;
  readonly #taskAt: (index: number) => Task;
  #point?: OpenPoint;
  #enteredMs = 0;
  #gapMs = 0;
  /** The last batch's time before a meter corrected it. */
  #unmeteredNs?: number;
  readonly #metered = new WeakSet<Adapter>();
  #marks: Span[] = [];

  constructor(plan: Plan, taskAt: (index: number) => Task, mark: Marker) {
    this.#taskAt = taskAt;
    // Reading the CPU clock lets a waiting sampler run, which would put its samples in step with the batches.
    const host = { ...detectHost(plan.definition.host), cpu: null };
    this.#instruments = new Instruments(host, plan.timeoutMs, undefined, (task, phase) => {
      mark(task, phase);
      // Gaps of one length could also fall in step with it.
      if (this.#gapMs) this.#marks.push(markClock(this.#gapMs * (1 + ((this.#marks.length * GOLDEN_RATIO) % 1))));
      this.#enteredMs = nowMs();
    });
  }

  async take(step: ProfileStep): Promise<StepAnswer> {
    try {
      if (step.type === 'open') return { value: await this.#open(step.index) };
      if (step.type === 'call') return { value: await this.#call(this.#point as OpenPoint, step.lengthMs) };
      await this.#point?.tearDown();
      return { value: this.#marks };
    } catch (reason) {
      const caller = this.#point?.caller;
      caller?.stop();
      const { phase, message } = describeError(caller?.phase ?? 'setup', reason);
      return { failure: reason instanceof Abandoned ? `${phase} timed out` : `${phase} failed: ${message}` };
    } finally {
      this.#instruments.watchdog.release();
      if (step.type === 'close') this.#point = undefined;
    }
  }

  async #open(index: number): Promise<Landmarks> {
    const planned = this.#taskAt(index);
    this.#gapMs = 0;
    this.#unmeteredNs = undefined;
    this.#watchMeter(adapterOf(planned));
    // With fixed runs a point gets the shared loop, which inlines no function, and so leaves each its own frame.
    const task = { ...planned, plan: { ...planned.plan, runs: 1 } };
    this.#marks = firstMarks();
    this.#point = new OpenPoint(task, this.#instruments, new RunWatcher(this.#instruments.host));
    await this.#point.open();
    if (adapterOf(task)?.afterWarmUp) {
      if (!task.plan.mode) await this.#point.caller.batch(1, { phase: 'warmup' });
      await this.#point.caller.endWarmUp();
    }
    return { script: import.meta.url, loop: loopFor(task).name, marker: markClock.name };
  }

  #watchMeter(adapter?: Adapter): void {
    const meter = adapter?.meter;
    if (!meter || this.#metered.has(adapter)) return;
    this.#metered.add(adapter);
    adapter.meter = (metered) => {
      const time = async (calls?: number) => {
        const batch = await metered.time(calls);
        this.#unmeteredNs = batch.elapsedNs;
        return batch;
      };
      return meter({ ...metered, time });
    };
  }

  /** Makes one call at least. */
  async #call({ caller }: OpenPoint, lengthMs: number): Promise<Calls> {
    const calls: Calls = {
      count: 0,
      elapsedMs: 0,
      awaited: false,
      timesItself: false,
      spans: [],
      gapMs: this.#gapMs,
    };
    const limitMs = nowMs() + MOST_OVERRUN * lengthMs;
    do {
      const batch = await caller.batch(caller.batchCalls(BATCH_NS) || 1);
      const tookNs = this.#unmeteredNs ?? batch.elapsedNs;
      // Our own work after a short batch would bring its collections in. Only on a definition's own clock is it left.
      const endMs = caller.task.plan.definition.host?.now ? nowMs() : this.#enteredMs + tookNs / 1e6;
      calls.timesItself ||= tookNs !== batch.elapsedNs;
      calls.count += batch.calls;
      calls.elapsedMs += endMs - this.#enteredMs;
      calls.awaited ||= Boolean(batch.awaits);
      calls.spans.push([this.#enteredMs, endMs]);
      this.#gapMs = calls.awaited && setupEachOf(caller.task) ? GAP_MS : 0;
      await this.#instruments.pauseIfDue();
    } while (calls.elapsedMs < lengthMs && nowMs() < limitMs);
    return calls;
  }
}
