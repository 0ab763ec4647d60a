import { type Host, type MemoryProbe, performanceNow } from './host.js';
import { realTime } from './real-time.js';
import type { CollectGarbage } from './v8-memory.js';

interface Globals {
  gc?: CollectGarbage;
  performance: { memory?: { usedJSHeapSize: number } };
}

const BROWSERS = { firefox: /Firefox\/([\d.]+)/, chromium: /Chrome\/([\d.]+)/, safari: /Version\/([\d.]+).*Safari/ };

/** The host for pages and workers, and for any runtime that has no more than they do. */
export function browserHost(): Host {
  const { userAgent = '', platform, hardwareConcurrency } = globalThis.navigator ?? {};
  const [runtime, pattern] = Object.entries(BROWSERS).find(([, name]) => name.test(userAgent)) ?? ['unknown'];
  const memory = chromiumMemory();
  const missing: Record<string, string> = {
    cpu: 'browsers have no CPU clock',
    machine: 'browsers do not name the processor',
  };
  if (!memory) {
    missing.allocated =
      missing.peak =
      missing.retained =
        'among browsers only Chromium has a memory probe, and only with the flags of sweepbench run';
  }
  return {
    now: performanceNow,
    cpu: null,
    memory,
    pause: realTime.nextTurn,
    environment: {
      runtime,
      version: pattern?.exec(userAgent)?.[1] ?? null,
      os: platform || null,
      cpu: null,
      cores: hardwareConcurrency ?? null,
      missing,
    },
  };
}

/** Makes a buffer that is garbage at once. A bundler removes the call unless its value is used. */
export const dropBuffer = (bytes: number): number => new ArrayBuffer(bytes).byteLength;

function chromiumMemory(): MemoryProbe | null {
  const { gc, performance } = globalThis as Globals;
  const used = (): number => performance.memory?.usedJSHeapSize ?? 0;
  // Each reading allocates a little. Without --enable-precise-memory-info it stands still all the same.
  const first = used();
  if (!gc || used() === first) return null;
  let witnessed = -1;
  return {
    used,
    collect(young) {
      witnessed = -1;
      if (young) gc({ type: 'minor' });
      else gc();
      return used();
    },
    freshPage() {
      witnessed = -1;
      for (let i = 0; i < 2; i++) gc({ type: 'minor' });
    },
    watch() {
      // Chromium has no log of collections, so one byte of garbage is the witness: everything else on the heap has
      // a size that 4 divides, and if the growth does not, that byte was collected.
      // A second is made only when the first has gone, or four would hide each other.
      const start = used() % 4 === witnessed || dropBuffer(1) ? used() : Number.NaN;
      witnessed = start % 4;
      return () => {
        const growth = used() - start;
        const collected = growth % 4 !== 0 || growth < 0;
        if (collected) witnessed = -1;
        return { allocated: collected ? null : growth, peak: collected ? null : growth, collected };
      };
    },
  };
}
