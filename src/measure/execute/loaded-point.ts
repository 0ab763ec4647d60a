import { realTime } from '../../host/real-time.js';
import { CallTimes } from '../../stats/call-times.js';
import type { Task, UserFunction } from '../define/plan.js';
import type { RunWatcher } from '../memory/run-growth.js';
import { Flight } from '../timing/flight.js';
import type { Instruments } from '../timing/instruments.js';
import type { Visit } from '../timing/visit.js';
import type { Finding, Order } from './executor.js';
import { OpenPoint } from './open-point.js';

/** A call that has not ended this long after its point has failed never may. */
const LANDING_MS = 2000;

/** Single calls are folded into their histogram this many at a time. */
const ROOM = 8192;

/** What is known of the calls that were made alone: the last one's output, and whether any gave a promise. */
interface LoneCalls {
  output?: unknown;
  wasAwaited?: boolean;
}

/** A point with `concurrency`. Its first calls are made alone, for their outputs, and each visit is a stretch of load. */
export class LoadedPoint extends OpenPoint {
  readonly #flight: Flight;
  readonly #alone: LoneCalls;
  /** The calls of samples, and those of the warm-up, which count where there are no others. */
  readonly #times = [new CallTimes(ROOM), new CallTimes(ROOM)];

  constructor(task: Task, instruments: Instruments, runWatcher: RunWatcher) {
    const { fn } = task;
    const alone: LoneCalls = {};
    const followed: UserFunction = (input, params) => {
      alone.output = fn(input, params);
      alone.wasAwaited ||= typeof (alone.output as PromiseLike<unknown>)?.then === 'function';
      return alone.output;
    };
    super({ ...task, fn: Object.assign(followed, fn) }, instruments, runWatcher);
    this.#alone = alone;
    this.#flight = new Flight(this.caller, fn);
  }

  /** Ends with a stretch, so that however little time there is, no call that was made alone is a sample. */
  override async begin(order: Order<'begin'>): Promise<Finding<'begin'>> {
    const { firstCallNs } = await this.#landing(super.begin(order));
    if (!this.#alone.wasAwaited) {
      this.caller.enter('call');
      throw { message: 'concurrency needs an async function: this one returned no promise' };
    }
    const batch = await this.visit({ warming: true });
    return { firstCallNs, batch, callNs: batch.callNs };
  }

  override async visit({ warming }: Pick<Order<'visit'>, 'warming'>): Promise<Visit> {
    const { instruments } = this.caller;
    const startNs = instruments.host.now();
    const { batch, timesNs } = await this.#landing(this.#flight.stretch());
    for (const ns of timesNs) this.#times[warming ? 1 : 0].add(ns);
    await instruments.pauseIfDue();
    // To the scheduler, a stretch is as little to be divided as one slow call.
    return { ...batch, otherThreadsNs: 0, compiling: false, callNs: instruments.host.now() - startNs };
  }

  override observeLate(): Promise<void> {
    return this.#landing(super.observeLate());
  }

  override findings(): Finding<'close'> {
    return { ...super.findings(), singles: this.#times.find(({ count }) => count > 0)?.describe() };
  }

  /** Passes a failure on only when no call is in flight any more. */
  async #landing<Value>(work: Promise<Value>): Promise<Value> {
    try {
      return await work;
    } catch (reason) {
      this.caller.stop();
      await new Promise((resolve) => {
        const end = (): void => resolve(stop());
        const stop = realTime.every(LANDING_MS, end);
        void Promise.allSettled([this.#flight.stop(), this.#alone.output]).then(end);
      });
      throw reason;
    }
  }
}
