import type { HeapSpaceInfo } from 'node:v8';
import { unlessRefused } from './guard.js';
import type { MemoryProbe } from './host.js';
import { newSpace, watchV8 } from './v8-watch.js';

/** V8's `gc`. */
export type CollectGarbage = (options?: { type: 'minor' }) => void;

let collectGarbage: CollectGarbage | undefined;

function exposeCollector(process: NodeJS.Process): CollectGarbage {
  const gc = unlessRefused(() => {
    process.getBuiltinModule('v8').setFlagsFromString('--expose-gc');
    return process.getBuiltinModule('vm').runInNewContext('gc');
  });
  if (gc) return gc;
  throw new Error('this runtime forces no collection; Deno before 2.8 does with --v8-flags=--expose-gc');
}

/** Filler comes in arrays of 54 kB, which with their readings leave about 30 kB of a page unused. This many outlast a young generation. */
const FILLER_LENGTH = 6750;
const MOST_FILLERS = 1000;

/** More than a filler and a reading take together. */
const FILLER_BYTES = 64_000;

const PRETENURING = 'allocation-site-pretenuring';

/**
 * Makes garbage until a piece of it opens a page, which shows as the growth by the last page's unused end. That page must
 * be in the first half of the young generation, since V8 15 loses count of what is allocated past its end.
 */
function fillPage(read: () => HeapSpaceInfo[]): void {
  for (let i = 0, before = Number.POSITIVE_INFINITY; i < MOST_FILLERS; i++) {
    const { space_used_size: used, space_available_size: free } = newSpace(read());
    if (used - before > FILLER_BYTES && free > used) break;
    before = used;
    // A bundler would drop a plain assignment that nobody reads, and the compiler then the array.
    Reflect.set(fillPage, 'filler', new Array(FILLER_LENGTH));
  }
}

/**
 * The memory probe of Node and Deno: the growth of the heap and of array buffers, plus what the collector freed.
 * Array buffers are freed on another thread, where the collector's log misses them, unless the engine `takesFlags`.
 */
export function v8Memory(process: NodeJS.Process, takesFlags: boolean): MemoryProbe {
  const v8 = process.getBuiltinModule('v8');
  const setFlag = (flag: string): unknown => takesFlags && v8.setFlagsFromString(flag);
  const sweepInline = (inline: boolean): unknown => setFlag(`--${inline ? 'no-' : ''}concurrent-array-buffer-sweeping`);
  const used = (): number => {
    const { used_heap_size, external_memory } = v8.getHeapStatistics();
    return used_heap_size + external_memory;
  };
  const probe: MemoryProbe = {
    used,
    collect(young) {
      collectGarbage ??= exposeCollector(process);
      sweepInline(true);
      // From a collection that comes early, V8 would conclude that a cache's entries live long, and make them old for good.
      setFlag(`--no-${PRETENURING}`);
      if (young) collectGarbage({ type: 'minor' });
      else collectGarbage();
      setFlag(`--${PRETENURING}`);
      // The second collection waits for the array buffers of the first. What Deno gives without the flag makes two.
      if (!takesFlags && !young && 'gc' in globalThis) collectGarbage();
      sweepInline(false);
      return used();
    },
    holdCompiler(held) {
      // A filter that no function passes. Unlike the switches, it is undone without knowing which tiers were on.
      for (const tier of ['turbo', 'maglev']) setFlag(`--${tier}-filter=${held ? '~' : '*'}`);
    },
    freesLate: !takesFlags,
    freshPage() {
      // Deno's `gc` is a full collection whatever is asked of it.
      if (!takesFlags) return fillPage(v8.getHeapSpaceStatistics);
      // The first moves what survives to the start of a page, and the second moves it out.
      for (let i = 0; i < 2; i++) probe.collect(true);
    },
    watch(isIdle) {
      // Setting a flag takes as long as the rest of a watch. But for that, an idle one must allocate what any other does.
      if (!isIdle) sweepInline(true);
      const stop = watchV8(process, takesFlags);
      return () => {
        const use = stop();
        if (!isIdle) sweepInline(false);
        return use;
      };
    },
  };
  return unlessRefused(() => new v8.GCProfiler()) ? probe : { ...probe, watch: undefined };
}
