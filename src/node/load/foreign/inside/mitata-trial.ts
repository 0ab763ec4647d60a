// mitata's three kinds of function: a plain one, a generator that yields one, and one that loops over its state.
import type { MeteredFunction } from '../../../../measure/timing/meter.js';
import type { Params } from '../../../../result/result.js';
import { type Callable, calledBare, firstParameterOf, oneByOne, ownCopy, sourceOf, whenDone } from './calls.js';
import type { Member } from './group.js';
import { reportedBy } from './own-time.js';

/** Gives the value of an argument at a point. */
export type Lookup = (params: Params, name: string) => unknown;

type Trial = Omit<Member, 'name'>;

/** What a generator may yield in place of a function. Its numbered keys compute the parameters of one call. */
type Yielded = { bench?: Callable; manual?: Callable; concurrency?: number } & Record<number, Callable>;

/** What the `setup` of a generator's point makes. */
interface Opened {
  generator: AsyncGenerator;
  call: Callable;
  computers: Callable[];
}

/** A loop over the state runs for about this long at a time, which dwarfs the clock readings at its ends. */
const LOOP_NS = 1e6;

/** A computed parameter that only names a value is there to hide it from the compiler. */
const ONLY_NAMES = /^[^{]*\{\s*return\s+[\w$.]+;?\s*\}$|=>\s*[\w$.]+$/;

const nowNs = (): number => performance.now() * 1e6;

/** Makes the parameters of each call, ahead of it unless one of them is an object that is reset each time. */
function computing(): (opened: unknown) => unknown {
  let last: unknown[] = [];
  const pack = ({ call, computers }: Opened, values: unknown[]): unknown[] => {
    const isReset = values.some(
      (value, i) => Object(value) === value && value === last[i + 1] && !ONLY_NAMES.test(sourceOf(computers[i])),
    );
    // An input that is not new is made right before its call.
    last = Object.assign(isReset ? last : [], [call, ...values]);
    return last;
  };
  return (opened) => {
    const values = (opened as Opened).computers.map((compute) => compute());
    return values.some((value) => value instanceof Promise)
      ? Promise.all(values).then((settled) => pack(opened as Opened, settled))
      : pack(opened as Opened, values);
  };
}

function callComputed(input: unknown[]): unknown {
  const call = input[0] as Callable;
  if (input.length < 3) return input.length < 2 ? call() : call(input[1]);
  return input.length < 4 ? call(input[1], input[2]) : call(...input.slice(1));
}

function concurrently(call: Callable, count: number): Callable {
  return (...args) => Promise.all(Array.from({ length: count }, () => call(...args)));
}

function generated(generate: Callable, lookUp: Lookup): Trial {
  const source = sourceOf(generate);
  // What it yields is known only when it runs, which may be costly. Its text shows whether that is a plain function.
  const isPlain = !/\byield\s*(?!\(|async\b|function\b|[\w$]+\s*=>|\s)/.test(source);
  const mayComputeInputs = !isPlain && /\[\s*\d\s*\]\s*[(:]|[{,]\s*\d\s*[(:]|\.\.\.|yield\*/.test(source);
  const isManual = /\bmanual\s*[(:,}]/.test(source);
  const timed = mayComputeInputs
    ? (ownCopy(callComputed) as MeteredFunction)
    : ownCopy((opened: unknown) => (opened as Opened).call());
  const trial: Trial = {
    fn: timed,
    setupEach: mayComputeInputs ? computing() : undefined,
    async setup(params): Promise<Opened> {
      const generator = generate({ get: (name: string) => lookUp(params, name) }) as AsyncGenerator;
      const { value } = await generator.next();
      const yielded: Yielded = typeof value === 'function' ? { bench: value } : (value ?? {});
      const call = yielded.bench ?? yielded.manual;
      if (typeof call !== 'function') throw new TypeError('the generator must yield a function to measure');
      const computers = Array.from({ length: call.length }, (_, i) => yielded[i]);
      if (computers.some((compute) => typeof compute !== 'function'))
        throw new TypeError('each parameter of the yielded function needs a function that computes it');
      if ((computers.length > 0 && !mayComputeInputs) || (!yielded.bench && !isManual))
        throw new TypeError('computed parameters and manual timing are read only where the generator itself has them');
      const count = Number(yielded.concurrency ?? lookUp(params, 'concurrency') ?? 1);
      if (count > 1 && computers.length > 0)
        throw new TypeError('concurrency with computed parameters is not supported');
      return { generator, computers, call: count > 1 && !isManual ? concurrently(call, count) : call };
    },
    teardown: (opened) => (opened as Opened).generator.next(),
  };
  return isManual ? manually(trial) : trial;
}

/** A function that returns its own time, in nanoseconds. */
function manually(trial: Trial): Trial {
  let input: unknown;
  let ns: unknown;
  const fn = (): unknown =>
    whenDone(trial.fn(input, undefined), (output) => {
      ns = output ?? null;
    });
  return {
    ...trial,
    fn: Object.assign(fn, { sweepbenchMeter: reportedBy(() => ns) }),
    setupEach: (opened) =>
      whenDone(trial.setupEach ? trial.setupEach(opened) : opened, (made) => {
        input = made;
      }),
    lacks: ['cpu', 'memory'],
  };
}

/** A function that makes its own loop. Each call of it reports the mean time of a turn. */
function looping(loop: Callable, lookUp: Lookup): Trial {
  const [going, ended] = [false, true].map((done) => ({ done, value: undefined }));
  let [turns, turn, startNs, eachNs] = [1, 0, 0, Number.NaN];
  const iterator = {
    next() {
      if (turn === 0) startNs = nowNs();
      if (turn++ < turns) return going;
      eachNs = (nowNs() - startNs) / turns;
      turns = Math.ceil(Math.min(LOOP_NS / eachNs, 4 * turns));
      return ended;
    },
  };
  const fn = (_input: unknown, params: unknown): unknown => {
    [turn, eachNs] = [0, Number.NaN];
    const get = (name: string): unknown => lookUp(params as Params, name);
    return loop({ get, [Symbol.iterator]: () => iterator, [Symbol.asyncIterator]: () => iterator });
  };
  return {
    fn: Object.assign(fn, { sweepbenchMeter: reportedBy(() => eachNs) }),
    setup() {
      turns = 1;
    },
    setupEach: oneByOne,
    lacks: ['cpu', 'memory'],
  };
}

/** How to measure one of mitata's functions. */
export function trialOf(fn: Callable, lookUp: Lookup): Trial {
  if (/Generator/.test(Object.prototype.toString.call(fn))) return generated(fn, lookUp);
  const loopsOver = Array.from(sourceOf(fn).matchAll(/\bof\s+([\w$]+)\s*\)/g), ([, name]) => name);
  const loops = fn.length > 0 && loopsOver.includes(firstParameterOf(fn) ?? '');
  return loops ? looping(fn, lookUp) : { fn: calledBare(fn) };
}
