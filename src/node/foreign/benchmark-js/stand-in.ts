// Stands in for benchmark.js 1 and 2.

import { requireFunction } from '../../../adapters/calls.js';
import { blanks } from '../inside/blanks.js';
import { type Group, recorder } from '../inside/group.js';
import { noteBudgets } from '../inside/unused.js';
import { Emitter, memberOf, type Options } from './events.js';
import type { Test } from './scope.js';

const BUDGETS = ['minTime', 'maxTime', 'minSamples', 'initCount', 'delay'];

/** The suites that have not been run, with where each was made. */
const waiting = new Map<Suite, string | undefined>();

class Benchmark extends Emitter implements Test {
  static options: Options = {};
  declare fn?: Test['fn'];
  declare async?: boolean;
  count = 0;
  readonly cycles = 0;
  readonly hz = Number.NaN;
  readonly stats = { ...blanks('deviation mean moe rme sem variance'), sample: [] };
  readonly times = blanks('cycle elapsed period timeStamp');

  /** Takes a name, a function or its text, and options, any of which may be left out. */
  constructor(...args: unknown[]) {
    super();
    const name = typeof args[0] === 'string' || typeof args[0] === 'number' ? String(args.shift()) : undefined;
    const fn = args.find((arg) => typeof arg === 'function' || typeof arg === 'string');
    const own: Options = Object.assign({}, ...args.filter((arg) => typeof arg === 'object'));
    this.configure({ ...exported.options, ...own, ...(name !== undefined && { name }), fn: own.fn ?? fn });
    if (typeof this.fn !== 'string') requireFunction(this.fn, this.name ?? '');
    noteBudgets(BUDGETS.filter((key) => key in this.options));
  }

  run({ async = this.async }: Options = {}): this {
    start(undefined, [this], !!async);
    return this;
  }

  clone(options: Options = {}): Benchmark {
    return new Benchmark({ ...this.options, ...options });
  }

  compare(): number {
    return 0;
  }

  override toString(): string {
    return `${this.name} x NaN ops/sec ±NaN% (0 runs sampled)`;
  }
}

/** Hands benchmarks over. Where the script goes on, it is told that they have run: at once, or later if it said `async`. */
function start(suite: Suite | undefined, benches: Benchmark[], isAsync: boolean): void {
  const waits = isAsync || benches.some((bench) => bench.async || (bench as Test).defer);
  if (suite) waiting.delete(suite);
  suite?.emit('start', benches[0]);
  if (!recorder().run([{ name: suite?.name, members: benches.map(memberOf) }])) {
    if (!waits) recorder().halt();
    return;
  }
  const finish = (): void => {
    for (const bench of benches) {
      for (const type of ['start', 'cycle', 'complete']) bench.emit(type);
      suite?.emit('cycle', bench);
    }
    suite?.emit('complete', benches.at(-1));
  };
  if (waits) setTimeout(finish);
  else finish();
}

/** A file that runs nothing leaves that to another, which imports it. */
function collect(hasRun: boolean): Group[] {
  const unrun = [...waiting].filter(([suite]) => suite.length > 0);
  waiting.clear();
  if (hasRun) {
    for (const [, stack] of unrun) recorder().note('this suite is left out, since the script does not run it', stack);
    return [];
  }
  return unrun.map(([suite]) => ({
    name: suite.name,
    members: Array.from(suite, memberOf),
    async open() {
      suite.emit('start', suite[0]);
      return () => {};
    },
  }));
}

type Picker = string | ((bench: Benchmark, index: number) => unknown);

class Suite extends Emitter {
  static options: Options = {};
  [index: number]: Benchmark;
  length = 0;
  declare push: (...benches: Benchmark[]) => number;

  constructor(name?: string | Options, options?: Options) {
    super();
    this.configure({ ...Suite.options, ...(typeof name === 'object' ? name : { ...options, name }) });
    waiting.set(this, new Error().stack);
    recorder().atEnd(collect);
  }

  add(...args: unknown[]): this {
    const bench = new Benchmark(...args);
    this.emit('add', bench);
    this.push(bench);
    return this;
  }

  run({ async }: Options = {}): this {
    start(this, Array.from(this), !!async);
    return this;
  }

  /** Nothing is known to be fastest or slowest, so all are. */
  filter(picker: Picker): Suite {
    const chosen = new Suite({ ...this.options, name: this.name });
    waiting.delete(chosen);
    chosen.push(...filter(this, picker));
    return chosen;
  }

  clone(options: Options = {}): Suite {
    const copy = this.filter('successful');
    copy.configure(options);
    return copy;
  }

  map(picker: Picker): unknown[] {
    return Array.from(this, typeof picker === 'string' ? (bench) => Reflect.get(bench, picker) : picker);
  }
}

function filter(benches: ArrayLike<Benchmark>, picker: Picker): Benchmark[] {
  return Array.from(benches).filter(typeof picker === 'string' ? () => true : picker);
}

function invoke(benches: ArrayLike<Benchmark>, how: string | Options, ...args: unknown[]): unknown[] {
  const options = typeof how === 'string' ? { name: how, args } : how;
  if (options.name !== 'run') return Array.from(benches, (bench) => Reflect.get(bench, `${options.name}`).call(bench));
  const suite = new Suite({ ...options, name: undefined });
  suite.push(...Array.from(benches));
  suite.run(Object([options.args].flat()[0]));
  return Array.from(benches);
}

const LIST_METHODS = 'forEach indexOf join pop push reduce reverse shift slice sort splice unshift'.split(' ');
for (const name of LIST_METHODS) Reflect.set(Suite.prototype, name, Reflect.get(Array.prototype, name));
Object.assign(Suite.prototype, { each: Array.prototype.forEach, pluck: Suite.prototype.map });

/** benchmark.js lets `new` be left out. */
function callable<Class extends new (...args: never[]) => object>(made: Class): Class {
  return new Proxy(made, { apply: (target, _self, args) => Reflect.construct(target, args) });
}

const exported: typeof Benchmark = callable(Benchmark);

export default Object.assign(exported, {
  Benchmark: exported,
  Suite: callable(Suite),
  filter,
  invoke,
  formatNumber: String,
  runInContext: () => exported,
  platform: { description: 'sweepbench', name: 'sweepbench', toString: () => 'sweepbench' },
  support: {},
  version: '2.1.4',
});
