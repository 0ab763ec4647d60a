import { unlessRefused } from './guard.js';
import type { MemoryProbe } from './host.js';

/** Array buffers that come and go by less than this are the runtime's own. */
const OWN_BUFFER_BYTES = 65536;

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
      if (young) collectGarbage({ type: 'minor' });
      else collectGarbage();
      // The second collection waits for the array buffers of the first.
      if (!takesFlags && !young) collectGarbage();
      sweepInline(false);
      return used();
    },
    holdCompiler(held) {
      // A filter that no function passes. Unlike the switches, it is undone without knowing which tiers were on.
      for (const tier of ['turbo', 'maglev']) setFlag(`--${tier}-filter=${held ? '~' : '*'}`);
    },
    watch() {
      const profiler = new v8.GCProfiler();
      sweepInline(true);
      profiler.start();
      const start = v8.getHeapStatistics();
      return () => {
        const end = v8.getHeapStatistics();
        const { statistics } = profiler.stop();
        sweepInline(false);
        const base = start.used_heap_size + start.external_memory;
        let peak = end.used_heap_size + end.external_memory - base;
        let allocated = peak;
        let buffersMoved = false;
        for (const { beforeGC, afterGC } of statistics) {
          const [before, after] = [beforeGC, afterGC].map(({ heapStatistics: heap }) => {
            const distance = (level: number): number => Math.abs(heap.externalMemory - level);
            buffersMoved ||=
              Math.min(distance(start.external_memory), distance(end.external_memory)) > OWN_BUFFER_BYTES;
            return heap.usedHeapSize + heap.externalMemory;
          });
          allocated += before - after;
          peak = Math.max(peak, before - base);
        }
        const sound = allocated >= 0 && (takesFlags || !buffersMoved);
        const buffers = buffersMoved || Math.abs(end.external_memory - start.external_memory) > OWN_BUFFER_BYTES;
        return { allocated: sound ? allocated : null, peak, collected: statistics.length > 0, buffers };
      };
    },
  };
  return unlessRefused(() => new v8.GCProfiler()) ? probe : { ...probe, watch: undefined };
}
