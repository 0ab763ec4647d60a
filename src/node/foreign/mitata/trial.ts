// mitata's three kinds of function: a plain one, a generator that yields one, and one that loops over its state.

import { adapted, type Callable, calledBare, ownCopy } from '../../../adapters/calls.js';
import { nextTurns, reported } from '../../../adapters/own-time.js';
import type { Adapter } from '../../../measure/timing/adapter.js';
import type { Params } from '../../../result/result.js';
import type { Member } from '../inside/group.js';
import { type Computed, computing } from './computed.js';

/** Gives the value of an argument at a point. */
export type Lookup = (params: Params, name: string) => unknown;

type Trial = Omit<Member, 'name'>;

/** What a generator may yield in place of a function. Its numbered keys compute the parameters of one call. */
type Yielded = { bench?: Callable; manual?: Callable; concurrency?: number } & Record<number, Callable>;

const nowNs = (): number => performance.now() * 1e6;

function callWith({ call, values }: Computed): unknown {
  if (!values) return call();
  if (values.length === 1) return call(values[0]);
  return values.length === 2 ? call(values[0], values[1]) : call(...values);
}

/** As in mitata, what is timed is `count` calls that start together. Each takes its own share of the parameters. */
function concurrently(call: Callable, count: number): Callable {
  const { length } = call;
  return (...args) =>
    Promise.all(Array.from({ length: count }, (_, i) => call(...args.slice(i * length, (i + 1) * length))));
}

/** What it yields is known only when it runs, and may differ from point to point. One point is open at a time. */
function generated(generate: Callable, lookUp: Lookup): Trial {
  let generator: AsyncGenerator;
  let isManual = false;
  const adapter: Adapter = {
    async meter(metered) {
      const batch = await metered.time();
      return isManual ? reported(adapter, metered, metered.output()) : batch;
    },
  };
  return {
    fn: adapted(ownCopy(callWith) as Callable, adapter),
    async setup(params): Promise<Computed> {
      generator = generate({ get: (name: string) => lookUp(params, name) }) as AsyncGenerator;
      const { value } = await generator.next();
      const yielded: Yielded = typeof value === 'function' ? { bench: value } : (value ?? {});
      const own = yielded.bench ?? yielded.manual;
      if (typeof own !== 'function') throw new TypeError('the generator must yield a function to measure');
      const computers = Array.from({ length: own.length }, (_, i) => yielded[i]);
      if (computers.some((compute) => typeof compute !== 'function'))
        throw new TypeError('each parameter of the yielded function needs a function that computes it');
      isManual = !!yielded.manual;
      const count = isManual ? 1 : Math.max(Number(yielded.concurrency ?? lookUp(params, 'concurrency')) || 1, 1);
      const call = count > 1 ? concurrently(own, count) : own;
      const forAll = Array.from({ length: count }, () => computers).flat();
      adapter.lacks = undefined;
      adapter.setupEach = computers.length > 0 ? computing(call, forAll, isManual) : undefined;
      return { call, values: undefined };
    },
    teardown: () => generator.next(),
  };
}

/** A function that makes its own loop. Each call of it reports the mean time of a turn; one with no loop is timed whole. */
function looping(loop: Callable, lookUp: Lookup): Trial {
  const [going, ended] = [false, true].map((done) => ({ done, value: undefined }));
  let [turns, turn, startNs, eachNs] = [1, 0, 0, Number.NaN];
  const iterator = {
    next() {
      if (turn === 0) startNs = nowNs();
      if (turn++ < turns) return going;
      eachNs = (nowNs() - startNs) / turns;
      turns = nextTurns(turns, eachNs);
      return ended;
    },
  };
  const adapter: Adapter = {
    async meter(metered) {
      [turn, eachNs] = [0, Number.NaN];
      const batch = await metered.time();
      return turn > 0 ? reported(adapter, metered, eachNs) : batch;
    },
  };
  return {
    fn: adapted(ownCopy((own: Callable) => (state: unknown) => own(state))(loop), adapter),
    setup(params) {
      turns = 1;
      const get = (name: string): unknown => lookUp(params, name);
      return { get, [Symbol.iterator]: () => iterator, [Symbol.asyncIterator]: () => iterator };
    },
  };
}

/** How to measure one of mitata's functions. As there, its kind and its count of parameters decide. */
export function trialOf(fn: Callable, lookUp: Lookup): Trial {
  if (/Generator/.test(Object.prototype.toString.call(fn))) return generated(fn, lookUp);
  return fn.length > 0 ? looping(fn, lookUp) : { fn: calledBare(fn) };
}
