// Stands in for what a benchmark declares itself with in vitest, up to version 4. The rest, such as `expect`, is vitest's.
import { type Callable, requireFunction } from '../../../adapters/calls.js';
import { HOOKS } from '../../../adapters/tinybench-task.js';
import { recorder } from '../inside/group.js';
import { type BenchOptions, noteOptions } from '../tinybench/task.js';
import { rowsOf, titleOf } from './each-titles.js';
import { createSuite, currentSuite, type HookName, type Modes } from './suites.js';

type Declare = (modes: Modes, name: string, fn: Callable | undefined, options: BenchOptions & Modes) => void;

const MODES = ['skip', 'only', 'todo', 'concurrent', 'sequential', 'shuffle', 'fails'];

const nameOf = (name: unknown): string => (typeof name === 'function' ? name.name || 'anonymous' : String(name));

/** A declaring function with its modes, conditions and tables, which can be chained in any order. */
function chainable(declare: Declare, modes: Modes = {}): Callable {
  const call = (name: unknown, rest: unknown[], row?: unknown[]): void => {
    const fn = rest.find((arg) => typeof arg === 'function');
    const options = rest.find((arg) => typeof arg === 'object') ?? {};
    declare(modes, nameOf(name), (fn && row ? () => fn(...row) : fn) as Callable | undefined, options as Modes);
  };
  const tabled =
    (spreads: boolean) =>
    (table: unknown[], ...cells: unknown[]) =>
    (name: unknown, ...rest: unknown[]): void => {
      const rows = rowsOf(table, cells);
      const areLists = rows.every(Array.isArray);
      for (const [index, row] of rows.entries()) {
        const items = Array.isArray(row) ? row : [row];
        call(titleOf(nameOf(name), items, index), rest, spreads && areLists ? items : [row]);
      }
    };
  const chain = Object.assign((name: unknown, ...rest: unknown[]) => call(name, rest), {
    each: tabled(true),
    for: tabled(false),
    skipIf: (skips: unknown) => chainable(declare, { ...modes, skip: modes.skip || !!skips }),
    runIf: (runs: unknown) => chainable(declare, { ...modes, skip: modes.skip || !runs }),
    extend: () => chain,
  });
  for (const mode of MODES)
    Object.defineProperty(chain, mode, { get: () => chainable(declare, { ...modes, [mode]: true }) });
  return chain;
}

export const bench = chainable((modes, name, fn, options) => {
  if (modes.skip || modes.todo) return;
  requireFunction(fn, name);
  noteOptions(options);
  for (const hook of HOOKS)
    if (options[hook])
      recorder().note(`${hook} is not run, since vitest has no such option; it has setup and teardown`);
  currentSuite().benches.push({ name, modes, fn, options });
});

export const describe = chainable((modes, name, fn, { skip, only, todo }) => {
  currentSuite().suites.push(createSuite(name, { skip, only, todo, ...modes }, fn));
});
export const suite = describe;

export const test = chainable(() => recorder().note('tests are not run'));
export const it = test;

const hook =
  (name: HookName) =>
  (fn: Callable): void => {
    const suite = currentSuite();
    if (suite.name && name.endsWith('All'))
      recorder().note('beforeAll and afterAll inside describe are run, though vitest leaves them out of a benchmark');
    suite.hooks[name].push(fn);
  };

export const beforeAll = hook('beforeAll');
export const afterAll = hook('afterAll');
export const beforeEach = hook('beforeEach');
export const afterEach = hook('afterEach');
export const aroundAll = (): void => recorder().note('aroundAll is not run');
export const aroundEach = (): void => recorder().note('aroundEach is not run');

/** Called after the setup files. Their hooks for each test are meant for tests, and vitest runs none for a benchmark. */
export function forgetTestHooks(): void {
  Object.assign(currentSuite().hooks, { beforeEach: [], afterEach: [] });
}
