// A call may return while its work goes on: in a callback, a stream, or a promise that nobody awaits. That shows in what
// the process does after a batch, when it should have nothing to do.
import { realTime } from '../../host/real-time.js';
import type { Task, UserFunction } from '../define/plan.js';
import type { WatchedBatch } from './batch.js';
import type { Instruments } from './instruments.js';

/**
 * Anything may follow one batch. So each that leaves more work than it took adds one to a score, and each that does not
 * takes two from it. Work is pending at this score, within this many looks.
 */
const PENDING_SCORE = 4;
const MOST_LOOKS = 10;

/** What a shorter batch leaves behind may be too little to see, so adaptive mode tries longer ones, of at most so many calls. */
const TRIAL_NS = 1e6;
const MOST_CALLS = 256;

/** A trial should leave about this much, and no more to be waited for. */
const MOST_LEFT_NS = 20e6;

/** The threads that a batch starts may push it off the processor, and be done before it is. Up to this length, that is no answer. */
const LONGEST_HELD_UP_NS = 20e6;

/** Linux books another thread's time every 4 ms. Waking up, or a turn of the event loop, costs less than the second figure. */
const POLL_MS = 5;
const IDLE_NS = 1e6;

/** What has not ended after this long is meant to stay, as a server is. */
const MOST_WAIT_MS = 1000;

/** An awaited call may leave a timer that guarded against a hang. Only a shorter one than this is taken for a forgotten `await`. */
const LONGEST_FORGOTTEN_MS = 80;

/** The engine's threads too go on after a batch: the collector's for up to its length, and the compiler's for this many times that. */
const COMPILER_FACTOR = 16;

/** A function that has left nothing at this many points is not watched at further ones, which spares a large sweep the waits. */
const MOST_CLEARED = 32;
const cleared = new WeakMap<UserFunction, number>();

/** Waits after a point's first batches for any work that they left, and after all of them where they leave some. */
export class Backlog {
  readonly #task: Task;
  readonly #instruments: Instruments;
  #isWatching = false;
  #looks = 0;
  #score = 0;
  #handles = 0;
  #preemptions?: number;
  /** The least that a call has taken, and what one left in the last look. */
  #callNs = Number.POSITIVE_INFINITY;
  #callLeftNs = 0;

  constructor(task: Task, instruments: Instruments) {
    this.#task = task;
    this.#instruments = instruments;
  }

  get isWatching(): boolean {
    return this.#isWatching;
  }

  get isPending(): boolean {
    return this.#score >= PENDING_SCORE;
  }

  /** The most calls for the next trial; 0 once the question is settled. Two show whether each call leaves something. */
  get trialCalls(): number {
    const fitting = Math.min(TRIAL_NS / this.#callNs, MOST_LEFT_NS / this.#callLeftNs + 1, MOST_CALLS);
    return this.#isWatching && this.#looks < MOST_LOOKS ? Math.ceil(fitting) || 1 : 0;
  }

  /** Starts with the next batch. A clock of the user's would not show the work. */
  start(): void {
    const { plan, fn } = this.#task;
    this.#isWatching = !plan.definition.host?.now && (cleared.get(fn) ?? 0) < MOST_CLEARED;
  }

  /** Fixed mode forces collections between its runs, which leave work of their own. */
  async beforeBatch(): Promise<void> {
    const { host } = this.#instruments;
    if (this.#task.plan.runs && this.#score > 0) await this.#awaitRest(Number.POSITIVE_INFINITY);
    this.#handles = host.openHandles?.() ?? 0;
    this.#preemptions = host.cpu?.().preemptions;
  }

  /** Must be called as soon as a batch ends. Returns the time that it took to look, unless every batch will take that. */
  async afterBatch({ calls, elapsedNs, awaits }: WatchedBatch): Promise<number> {
    const { host } = this.#instruments;
    const { plan, fn } = this.#task;
    const startNs = host.now();
    const wasHeldUp = host.cpu?.().preemptions !== this.#preemptions && elapsedNs < LONGEST_HELD_UP_NS;
    // An awaited call may still be closing what it used.
    const leftNs = await this.#awaitRest(calls, awaits ? 0 : elapsedNs + IDLE_NS);
    if (++this.#looks > MOST_LOOKS) return 0;
    this.#callNs = Math.min(this.#callNs, elapsedNs / calls);
    this.#callLeftNs = leftNs / calls;
    const wasTooShort = this.#looks === 1 && !plan.runs && elapsedNs < TRIAL_NS;
    if (leftNs > calls * this.#callNs) this.#score++;
    else if (!wasTooShort && !wasHeldUp) this.#score -= 2;
    this.#isWatching = leftNs >= 0 && (this.#looks < MOST_LOOKS ? this.#score >= 0 : this.isPending);
    if (!this.#isWatching) cleared.set(fn, leftNs >= 0 ? (cleared.get(fn) ?? 0) + 1 : MOST_CLEARED);
    return host.now() - startNs;
  }

  /**
   * Waits until the process has nothing to do, and returns for how long it had; NaN where that moment does not come.
   * It counts for `openNs` if each of the `calls` has left a timer or a request open.
   */
  async #awaitRest(calls: number, openNs = 0): Promise<number> {
    const { now, cpu, openHandles, environment } = this.#instruments.host;
    // Trials are made with the compiler held, which only Node can do.
    const isHeld = this.#looks && !this.#task.plan.runs && environment.runtime === 'node';
    const areOpen = (): boolean => (openHandles?.() ?? 0) >= this.#handles + calls;
    let leftNs = areOpen() ? openNs : 0;
    // Where there is no CPU clock to poll, the wall clock shows the first turn.
    const cpuNs = (reading = openHandles && cpu?.()): number => (reading ? reading.userNs + reading.systemNs : now());
    const [startNs, startCpuNs] = [now(), cpuNs()];
    await realTime.nextTurn();
    leftNs += Math.max(Math.min(now() - startNs, cpuNs() - startCpuNs) - IDLE_NS, 0);
    if (!cpu || !openHandles) return leftNs;
    for (let waitedMs = 0; waitedMs < Math.min(MOST_WAIT_MS, this.#task.plan.timeoutMs / 2); waitedMs += POLL_MS) {
      const beforeNs = cpuNs();
      await new Promise((resolve) => {
        const stop = realTime.every(POLL_MS, () => resolve(stop()));
      });
      const busyNs = cpuNs() - beforeNs - IDLE_NS;
      if (areOpen() && !openNs && waitedMs > LONGEST_FORGOTTEN_MS) break;
      if (areOpen()) leftNs += POLL_MS * 1e6;
      else if (busyNs > 0) leftNs += busyNs / (isHeld ? 1 : COMPILER_FACTOR);
      else return leftNs;
    }
    return Number.NaN;
  }
}
