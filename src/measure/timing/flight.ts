// A closed loop: each of some clients makes its next call as soon as its last has ended. Rivals take turns, so the load
// comes in stretches, and each must build its queues up before it counts.
import type { CpuReading } from '../../host/host.js';
import type { UserFunction } from '../define/plan.js';
import { adapterOf, setupEachOf } from './adapter.js';
import { type Batch, sumBatches } from './batch.js';
import type { Caller } from './caller.js';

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

/** The calls that a stretch counted, and the time of each. */
export interface Stretch {
  batch: Batch;
  timesNs: number[];
}

/** Keeps a point's calls in flight. */
export class Flight {
  readonly #caller: Caller;
  readonly #fn: UserFunction;
  readonly #clients: number;
  /** The longest that a call has been in flight in the last stretch, and how many were started in it. */
  #ageNs = 0;
  #started = 0;
  #isStopped = false;
  #landed?: Promise<unknown>;

  constructor(caller: Caller, fn: UserFunction) {
    this.#caller = caller;
    this.#fn = fn;
    this.#clients = caller.task.params.concurrency as number;
  }

  /** Starts no further call, and resolves when the last has ended. */
  async stop(): Promise<void> {
    this.#isStopped = true;
    await this.#landed;
  }

  async #inputs(): Promise<unknown[] | undefined> {
    const caller = this.#caller;
    if (adapterOf(caller.task)?.lacks) throw { message: 'concurrency does not go with a function that times itself' };
    const setupEach = setupEachOf(caller.task);
    if (!setupEach) return undefined;
    const { host, watchdog } = caller.instruments;
    const least = LEAST_WAVES * this.#clients;
    const most = least + Math.min(2 * this.#started, MOST_INPUTS);
    const endNs = host.now() + MAKING_NS;
    const inputs: unknown[] = [];
    // One at a time, so that whoever watches the process sees it get on.
    while (inputs.length < least || (inputs.length < most && host.now() < endNs))
      inputs.push(...(await watchdog.guard(() => caller.freshInputs(setupEach, 1))));
    if (inputs.every((input) => input === inputs[0]))
      throw { message: 'with concurrency, setupEach runs ahead of its call, and so must return a new input each time' };
    return inputs;
  }

  /**
   * Builds the load up, counts the calls that end, and lets the rest end. It changes from one to the next only when as
   * many calls have ended as there are clients, so that calls which end together are counted together.
   */
  async stretch(): Promise<Stretch> {
    const [caller, fn, clients] = [this.#caller, this.#fn, this.#clients];
    const { host, watchdog } = caller.instruments;
    const inputs = await this.#inputs();
    const most = inputs?.length ?? Number.POSITIVE_INFINITY;
    const batch = { ...sumBatches([]), batches: 1 };
    const timesNs: number[] = [];
    const startsNs = new Float64Array(clients);
    let [started, ended, ageNs] = [0, 0, 0];
    let counting: { fromNs: number; cpu?: CpuReading } | undefined;
    let isOver = false;

    const advance = (nowNs: number): void => {
      for (const startNs of startsNs) ageNs = Math.max(ageNs, nowNs - startNs);
      const meanNs = ((nowNs - beginNs) * clients) / ended;
      const waitNs = Math.min(Math.max(ageNs, this.#ageNs), Math.max(OLDEST_NS, meanNs));
      if (!counting) {
        if (nowNs - beginNs >= BUILD_UP_AGES * waitNs || started >= most / 2)
          counting = { fromNs: nowNs, cpu: host.cpu?.() };
        return;
      }
      [batch.calls, batch.elapsedNs] = [timesNs.length, nowNs - counting.fromNs];
      isOver = batch.calls > 1 && (batch.elapsedNs >= Math.max(LEAST_SPAN_NS, waitNs) || started + clients > most);
      const cpu = isOver && host.cpu?.();
      if (cpu && counting.cpu)
        [batch.userNs, batch.systemNs] = [cpu.userNs - counting.cpu.userNs, cpu.systemNs - counting.cpu.systemNs];
    };
    const client = async (place: number): Promise<void> => {
      for (startsNs[place] = host.now(); !isOver && !this.#isStopped; ) {
        const input = inputs ? inputs[started] : caller.input;
        started++;
        await fn(input, caller.params);
        const [startNs, nowNs] = [startsNs[place], host.now()];
        const ns = nowNs - startNs;
        startsNs[place] = nowNs;
        // A call that outlasted all the counting belongs to the tail too.
        if (counting && (!isOver || startNs < counting.fromNs)) timesNs.push(ns);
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
      const all = Array.from({ length: clients }, (_, place) => client(place));
      this.#landed = Promise.allSettled(all);
      // At once, since calls that need no turn of the event loop would go on meanwhile.
      for (const one of all) one.catch(() => this.stop());
      return Promise.all(all);
    });
    [this.#ageNs, this.#started] = [ageNs, started];
    return { batch, timesNs };
  }
}
