// A closed loop: each of some clients makes its next call as soon as its last has ended. Rivals take turns, so the load
// comes in stretches, and each must build its queues up before it counts.
import type { CpuReading } from '../../host/host.js';
import { realTime } from '../../host/real-time.js';
import type { CallTimes } from '../../stats/call-times.js';
import { adapterOf, setupEachOf } from './adapter.js';
import { sumBatches } from './batch.js';
import type { Caller } from './caller.js';
import type { Visit } from './visit.js';

/** A stretch counts calls for this long at least, and for as long as the slowest took. */
const LEAST_SPAN_NS = 30e6;

/** While a queue still grows, its oldest call is nearly as old as the stretch. So the load builds up for this many times that age. */
const BUILD_UP_AGES = 2;

/** A call that is older than this, and than the mean, is starved or a rarity, and is not waited out. */
const OLDEST_NS = 400e6;

/** Inputs are made beforehand: so many for each client at least, and then at most so many more. */
const LEAST_WAVES = 6;
const MOST_INPUTS = 8192;

/** Those further ones are made for this long at most, in which no engine fills more than some hundred megabytes. */
const MAKING_NS = 100e6;

/** After a call this slow, whoever watches the process is told that it has not hung. */
const SLOW_NS = 50e6;

/** A call that has not ended this long after its point has failed never may. */
const LANDING_MS = 2000;

/** Keeps the calls of a point with `concurrency` in flight. */
export class Flight {
  readonly #caller: Caller;
  /** The longest that a call has been in flight in the last stretch, and how many were started in it. */
  #ageNs = 0;
  #started = 0;
  #clients: Promise<void>[] = [];

  constructor(caller: Caller) {
    this.#caller = caller;
  }

  /** Once the caller is stopped, waits for the calls that are still in flight. */
  land(): Promise<void> {
    return new Promise((resolve) => {
      const end = (): void => resolve(stop());
      const stop = realTime.every(LANDING_MS, end);
      // The output of a call that was made alone is its promise, until that settles.
      void Promise.allSettled([...this.#clients.splice(0), this.#caller.takeOutput()]).then(end);
    });
  }

  async #inputs(clients: number): Promise<unknown[] | undefined> {
    const caller = this.#caller;
    const setupEach = setupEachOf(caller.task);
    if (!setupEach) return undefined;
    const { host, watchdog } = caller.instruments;
    const most = LEAST_WAVES * clients + Math.min(2 * this.#started, MOST_INPUTS);
    const endNs = host.now() + MAKING_NS;
    const inputs: unknown[] = [];
    // One at a time, so that whoever watches the process sees it get on.
    while (inputs.length < (host.now() < endNs ? most : LEAST_WAVES * clients))
      inputs.push(...(await watchdog.guard(() => caller.freshInputs(setupEach, 1))));
    if (inputs.every((input) => input === inputs[0]))
      throw { message: 'with concurrency, setupEach must return a new input each time' };
    return inputs;
  }

  /**
   * Builds the load up, counts the calls that end, and lets the rest end. It changes from one to the next only when as
   * many calls have ended as there are clients, so that calls which end together are counted together.
   */
  async visit(callTimes: CallTimes): Promise<Visit> {
    const caller = this.#caller;
    const { fn, params } = caller.task;
    const { host, watchdog, clock } = caller.instruments;
    const clients = params.concurrency as number;
    caller.enter('call');
    if (!caller.hasAwaited) throw { message: 'concurrency needs an async function: this one returned no promise' };
    if (adapterOf(caller.task)?.lacks) throw { message: 'concurrency does not go with a function that times itself' };
    const visitedNs = host.now();
    const inputs = await this.#inputs(clients);
    const most = inputs?.length ?? Number.POSITIVE_INFINITY;
    const batch = { ...sumBatches([]), batches: 1 };
    const timesNs: number[] = [];
    const startsNs = new Float64Array(clients);
    let [started, ended, ageNs, fromNs] = [0, 0, 0, Number.POSITIVE_INFINITY];
    let before: CpuReading | undefined;
    let isOver = false;

    const advance = (nowNs: number): void => {
      for (const startNs of startsNs) ageNs = Math.max(ageNs, nowNs - startNs);
      const meanNs = ((nowNs - beginNs) * clients) / ended;
      const waitNs = Math.min(Math.max(ageNs, this.#ageNs), Math.max(OLDEST_NS, meanNs));
      if (nowNs >= fromNs) {
        batch.calls = timesNs.length;
        batch.elapsedNs = nowNs - fromNs;
        // A clock that only calls move, or none, may never show that the time is up.
        const spanNs = clock.resolutionNs || batch.elapsedNs ? Math.max(LEAST_SPAN_NS, waitNs) : 0;
        isOver = batch.calls > 1 && (batch.elapsedNs >= spanNs || started + clients > most);
        const after = isOver && host.cpu?.();
        if (before && after) {
          batch.userNs = after.userNs - before.userNs;
          batch.systemNs = after.systemNs - before.systemNs;
        }
      } else if (nowNs - beginNs >= BUILD_UP_AGES * waitNs || started >= most / 2) {
        fromNs = nowNs;
        before = host.cpu?.();
      }
    };
    const client = async (place: number): Promise<void> => {
      for (startsNs[place] = host.now(); !isOver && !caller.isStopped; ) {
        const input = inputs ? inputs[started] : caller.input;
        started++;
        await fn(input, caller.params);
        const [startNs, nowNs] = [startsNs[place], host.now()];
        const ns = nowNs - startNs;
        startsNs[place] = nowNs;
        // A call that outlasted all the counting belongs to the tail too.
        if (isOver ? startNs < fromNs : nowNs >= fromNs) timesNs.push(ns);
        ageNs = Math.max(ageNs, ns);
        if (++ended % clients === 0 && !isOver) advance(nowNs);
        watchdog.advance();
        if (ns > SLOW_NS) caller.enter('call');
        caller.checkTimeout(ns);
      }
    };

    caller.enter('call');
    const beginNs = host.now();
    await watchdog.guard(() => {
      this.#clients = Array.from(startsNs, (_, place) => client(place));
      // At once, since calls that need no turn of the event loop would go on meanwhile.
      for (const one of this.#clients) one.catch(() => caller.stop());
      return Promise.all(this.#clients);
    });
    [this.#ageNs, this.#started] = [ageNs, started];
    for (const ns of timesNs) callTimes.add(ns);
    await caller.instruments.pauseIfDue();
    // To the scheduler, a stretch is as little to be divided as one slow call.
    return { ...batch, otherThreadsNs: 0, compiling: false, callNs: host.now() - visitedNs };
  }
}
