// How benchmark.js calls a test: in cycles, each of a setup, some calls and a teardown.
import type { MeteredFunction } from '../../../../measure/timing/meter.js';
import { type Callable, calledBare, firstParameterOf, ownCopy, sourceOf, wrapped } from './calls.js';
import type { Member } from './group.js';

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

/** benchmark.js renews the state about this often, so a test that piles up garbage in it relies on that. */
const CYCLE_NS = 50e6;

function bodyOf(code?: Code): string {
  const source = sourceOf(code);
  if (typeof code !== 'function') return source;
  return (
    /^[^{]*=>\s*([^{\s][\s\S]*)$/.exec(source)?.[1] ?? source.slice(source.indexOf('{') + 1, source.lastIndexOf('}'))
  );
}

/** benchmark.js pastes the three bodies into one function, so a test may use what its setup declares. */
function sharesScope({ fn, setup, teardown }: Test): boolean {
  if ([fn, setup, teardown].some((code) => typeof code === 'string')) return true;
  const declared = bodyOf(setup).match(/(?<=\b(?:var|let|const|function)\s+|,\s*)[\w$]+(?=\s*[=(;,])/g) ?? [];
  const used = new Set(bodyOf(fn).match(/[\w$]+/g));
  return /\b(var|let|const|function)\b/.test(bodyOf(setup)) && declared.some((name) => used.has(name));
}

/** Runs a setup, and returns the function and the teardown that go with it. */
type Opener = () => [fn: Callable, teardown?: Callable];

function pasted(test: Test): Opener {
  const parameter = (typeof test.fn === 'function' && firstParameterOf(test.fn)) || 'deferred';
  const inner = `function (${parameter}) {${bodyOf(test.fn)}\n}, function () {${bodyOf(test.teardown)}\n}`;
  return new Function(`${bodyOf(test.setup)}\n;return [${inner}];`).bind(test);
}

/** As in benchmark.js, pasted code is tried once, and the functions are called where it misses their closures. */
function openerOf(test: Test): Opener {
  const apart: Opener = () => {
    (test.setup as Callable | undefined)?.call(test);
    return [test.fn as Callable, test.teardown as Callable | undefined];
  };
  if (!sharesScope(test)) return apart;
  try {
    const opener = pasted(test);
    const [fn, teardown] = opener();
    if (!test.defer) fn.call(test);
    teardown?.call(test);
    return opener;
  } catch (error) {
    if ([test.fn, test.setup, test.teardown].some((code) => typeof code === 'string')) throw error;
    return apart;
  }
}

/** A call that ends with `deferred.resolve()`. One that resolves at once costs no promise. */
function deferring(fn: Callable, benchmark: Test): MeteredFunction {
  let isResolved = false;
  let wake: ((value?: unknown) => void) | undefined;
  const keep = (resolve: typeof wake): void => {
    wake = resolve;
  };
  const deferred = {
    benchmark,
    resolve(): void {
      isResolved = true;
      wake?.();
    },
  };
  return () => {
    isResolved = false;
    wake = undefined;
    fn.call(deferred, deferred);
    return isResolved ? undefined : new Promise(keep);
  };
}

/** How to measure a test. */
export function testMember(test: Test): Omit<Member, 'name'> {
  const { fn, setup, teardown, defer } = test;
  if (typeof fn === 'function' && !setup && !teardown)
    return { fn: defer ? deferring(fn, test) : calledBare(fn, test) };

  const cycle: { fn: Callable; teardown?: Callable } = { fn: () => {} };
  const inCycle = ownCopy(
    (open: typeof cycle, self: Test): Callable =>
      (deferred) =>
        open.fn.call(self, deferred),
  )(cycle, test);
  const own = sharesScope(test) ? inCycle : (fn as Callable);
  const call = defer ? deferring(own, test) : wrapped(own, test);
  // A setup that reads the count prepares for exactly that many calls.
  const readsCount = /\.count\b/.test(sourceOf(setup));
  let open: Opener;
  let cycleNs = 0;
  const begin = (): void => {
    [cycle.fn, cycle.teardown] = open();
    cycleNs = 0;
  };
  const end = (): unknown => cycle.teardown?.call(test);
  call.sweepbenchMeter = async (time, calls) => {
    if (cycleNs > CYCLE_NS || (readsCount && (cycleNs > 0 || calls !== test.count))) {
      end();
      test.count = calls;
      begin();
    }
    const batch = await time();
    cycleNs += batch.elapsedNs + 1;
    return batch;
  };
  return {
    fn: call,
    setup() {
      test.count = 1;
      open = openerOf(test);
      begin();
    },
    teardown: end,
  };
}
