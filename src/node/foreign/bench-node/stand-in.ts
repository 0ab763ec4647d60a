// Stands in for bench-node.

import { adapted, type Callable, calledBare, requireFunction } from '../../../adapters/calls.js';
import { nextTurns, reported } from '../../../adapters/own-time.js';
import type { Adapter } from '../../../measure/timing/adapter.js';
import { blanks } from '../inside/blanks.js';
import { forEver, type Group, type Member, recorder } from '../inside/group.js';
import { givenOf, noteBudgets, noteUnused } from '../inside/unused.js';

type Options = Record<string, unknown>;

const BUDGETS = ['minTime', 'maxTime', 'minSamples', 'repeatSuite'];

/** The suites that have not been run, with where each was made. */
const waiting = new Map<Member[], string | undefined>();

/** A function that takes a timer makes its own loop, and says how many turns it timed. */
function managed(fn: Callable, self: object): Member['fn'] {
  let [startMs, eachNs] = [Number.NaN, Number.NaN];
  const timer = {
    count: 1,
    start(): void {
      startMs = performance.now();
    },
    end(turns = 1): void {
      eachNs = ((performance.now() - startMs) * 1e6) / turns;
    },
  };
  const adapter: Adapter = {
    async meter(metered) {
      [startMs, eachNs] = [Number.NaN, Number.NaN];
      await metered.time();
      if (Number.isNaN(eachNs)) throw new Error('a function that takes the timer must call its start() and end()');
      timer.count = nextTurns(timer.count, eachNs);
      return reported(adapter, metered, eachNs);
    },
  };
  return adapted(() => fn.call(self, timer), adapter);
}

/** A file that runs nothing leaves that to another, which imports it. */
function collect(hasRun: boolean): Group[] {
  const unrun = [...waiting].filter(([members]) => members.length > 0);
  waiting.clear();
  if (!hasRun) return unrun.map(([members]) => ({ members }));
  for (const [, stack] of unrun) recorder().note('this suite is left out, since the script does not run it', stack);
  return [];
}

export class Suite {
  readonly #members: Member[] = [];

  constructor(options: Options = {}) {
    noteBudgets(givenOf(options, BUDGETS));
    if ((options.plugins as unknown[] | undefined)?.length) noteUnused(['plugins'], 'sweepbench has its own loop');
    if (options.useWorkers) noteUnused(['useWorkers'], 'each function gets processes of its own');
    if (options.benchmarkMode === 'time') noteUnused(['benchmarkMode'], 'for single, cold calls, see --runs');
    waiting.set(this.#members, new Error().stack);
    recorder().atEnd(collect);
  }

  add(name: string, ...rest: [Callable] | [Options, Callable]): this {
    const [options, fn] = typeof rest[0] === 'function' ? [{}, rest[0]] : (rest as [Options, Callable]);
    requireFunction(fn, name);
    noteBudgets(givenOf<Options>(options, BUDGETS));
    const { baseline } = options as Options;
    this.#members.push({
      name,
      baseline: !!baseline,
      fn: fn.length > 0 ? managed(fn, { name }) : calledBare(fn, { name }),
    });
    return this;
  }

  async run(): Promise<object[]> {
    waiting.delete(this.#members);
    if (!recorder().run([{ members: [...this.#members] }])) return forEver();
    const histogram = { ...blanks('samples min max'), sampleData: [] };
    const rest = { ...blanks('opsSec iterations totalTime'), opsSecPerRun: [], histogram, plugins: [] };
    return this.#members.map(({ name, baseline }) => ({ name, baseline, ...rest }));
  }
}

class Plugin {}

export {
  Plugin as DeadCodeEliminationDetectionPlugin,
  Plugin as MemoryPlugin,
  Plugin as V8GetOptimizationStatus,
  Plugin as V8NeverOptimizePlugin,
  Plugin as V8OptimizeOnNextCallPlugin,
};

/** There is nothing to report, and no figure to test. */
const report = (): void => {};
const blankTest = (): object => blanks('tStatistic degreesOfFreedom pValue');

export {
  blankTest as compareBenchmarks,
  blankTest as welchTTest,
  report as chartReport,
  report as csvReport,
  report as htmlReport,
  report as jsonReport,
  report as prettyReport,
  report as textReport,
};
export const getSignificanceStars = (): string => '';

export * as default from './stand-in.js';
