// benchmark.js does not call a test that has a setup or a teardown. It pastes the three bodies into one function, where
// they share their variables and lose their closures, and falls back on calling the test where that throws.
import type { Callable } from '../../../adapters/calls.js';

type Code = Callable | string;

/** What is read here of a benchmark. */
export interface Test {
  fn?: Code;
  setup?: Code;
  teardown?: Code;
  defer?: boolean;
  /** The calls in the cycle that is under way. */
  count: number;
}

/** A cycle whose setup has run. */
export interface Cycle {
  fn: Callable;
  teardown?: Callable;
  /** Where `fn` has a loop of its own: how many turns that makes. */
  loop?: { turns: number };
}

/** Runs a setup. In a trial, a call that misses its closure is not mended. */
export type Opener = (isTrial?: boolean) => Cycle;

const sourceOf = (code?: Code): string => (code ? String(code) : '');

function bodyOf(code?: Code): string {
  const source = sourceOf(code);
  if (typeof code !== 'function') return source;
  return (
    /^[^{]*=>\s*([^{\s][\s\S]*)$/.exec(source)?.[1] ?? source.slice(source.indexOf('{') + 1, source.lastIndexOf('}'))
  );
}

function parameterOf(code?: Code): string {
  const found = typeof code === 'function' ? /^([\w$]+)\s*=>|^[^(]*\(\s*([\w$]+)/.exec(sourceOf(code)) : null;
  return found?.[1] ?? found?.[2] ?? 'deferred';
}

/** Pasted code has the global object under two names. */
const compile = (code: string): Callable => new Function('window', 'global', `return ${code}`)(globalThis, globalThis);

/** All in one scope, where a `var` of the test outlives its call. As a generator, it waits between batches. */
function inOneScope(test: Test): Opener {
  const run = compile(`function* (sweepbench$) { ${bodyOf(test.setup)}
    ;while (yield* sweepbench$) for (var turns$ = sweepbench$.turns; turns$-- > 0; ) { ${bodyOf(test.fn)}
    } ${bodyOf(test.teardown)}\n}`);
  return () => {
    // A plain `yield` would make an object each time, which would count as the test's allocation.
    const [paused, resumed] = [false, true].map((done) => ({ done, value: true }));
    let isPaused = false;
    const next = (): object => {
      isPaused = !isPaused;
      return isPaused ? paused : resumed;
    };
    const loop = { turns: 1, next, [Symbol.iterator]: (): object => loop };
    const steps = run.call(test, loop) as Generator;
    steps.next();
    return {
      loop,
      fn() {
        if (steps.next().done) throw new Error('a test that is pasted into a loop cannot return');
      },
      teardown() {
        resumed.value = false;
        steps.next();
      },
    };
  };
}

/** Pasted code that falls back on its own function where it misses its closure. */
function orCalled(pasted: Callable, code?: Code): Callable {
  return function (deferred) {
    try {
      return pasted.call(this, deferred);
    } catch (error) {
      if (!(error instanceof ReferenceError) || typeof code !== 'function') throw error;
      return code.call(this, deferred);
    }
  };
}

/** The test as a function inside the setup, as one is that returns or is deferred. */
function insideSetup(test: Test): Opener {
  const fn = `function (${parameterOf(test.fn)}) {${bodyOf(test.fn)}\n}`;
  const open = compile(
    `function () {${bodyOf(test.setup)}\n;return [${fn}, function () {${bodyOf(test.teardown)}\n}];}`,
  );
  return (isTrial) => {
    const [own, teardown] = open.call(test) as Callable[];
    return { fn: test.defer && !isTrial ? orCalled(own, test.fn) : own, teardown: orCalled(teardown, test.teardown) };
  };
}

/** Only the setup and the teardown share a scope, and the test keeps its closure. */
function aroundCalls(test: Test, directive: string): Opener {
  const open = compile(
    `function () {${directive}${bodyOf(test.setup)}\n;return function () {${bodyOf(test.teardown)}\n};}`,
  );
  return () => ({ fn: test.fn as Callable, teardown: open.call(test) as Callable });
}

/** All three keep their closures, which benchmark.js allows only a deferred test. */
function apart(test: Test): Opener {
  return () => {
    (test.setup as Callable | undefined)?.call(test);
    return { fn: test.fn as Callable, teardown: test.teardown as Callable | undefined };
  };
}

/**
 * The ways to run a test, in the order in which they are tried. A pasted setup that assigns to a variable of its
 * closure makes a global, which a called test may not see; so it gets to do that only where nothing else works.
 */
export function waysOf(test: Test): ((test: Test) => Opener)[] {
  const pasted = test.defer ? [insideSetup] : [inOneScope, insideSetup];
  if (typeof test.fn !== 'function') return pasted;
  const areFunctions = [test.setup, test.teardown].every((code) => !code || typeof code === 'function');
  return [
    ...pasted,
    () => aroundCalls(test, '"use strict";'),
    ...(areFunctions ? [apart] : []),
    () => aroundCalls(test, ''),
  ];
}
