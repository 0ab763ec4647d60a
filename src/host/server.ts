// Node, Deno and Bun all offer Node's `process`. Its modules are fetched at run time, so no bundler sees them.
import { unlessRefused } from './guard.js';
import { type CpuReading, type Host, type MemoryProbe, performanceNow } from './host.js';
import { otherThreadsClock } from './other-threads.js';
import { realTime } from './real-time.js';
import { v8Memory } from './v8-memory.js';

interface Globals {
  Bun?: { gc(synchronous: true): number };
  Deno?: { permissions: { querySync(descriptor: { name: 'sys' | 'read'; kind?: string }): { state: string } } };
}

/** When the event loop turns, the engine collects garbage early and untimed. With nothing to paint, it turns seldom. */
const PAUSE_EVERY_NS = 250e6;

/** The host for Node, Deno and Bun. `ownClock` is false where the clock is replaced by one the scheduler knows nothing of. */
export function serverHost(process: NodeJS.Process, ownClock: boolean): Host {
  const { Bun, Deno } = globalThis as Globals;
  const runtime = Bun ? 'bun' : Deno ? 'deno' : 'node';
  const os = process.getBuiltinModule('os');
  const missing: Record<string, string> = {};
  // Asking Deno for the processor without permission would stop at a prompt.
  const permitted = !Deno || Deno.permissions.querySync({ name: 'sys', kind: 'cpus' }).state === 'granted';
  if (!permitted) missing.machine = 'Deno names the processor only with --allow-sys=cpus';

  const mayReadProc = !Deno || Deno.permissions.querySync({ name: 'read' }).state === 'granted';

  let memory: MemoryProbe | null;
  if (Bun) {
    missing.allocated = missing.peak = 'Bun counts its heap only after a collection';
    memory = { used: () => process.memoryUsage.rss(), collect: () => Bun.gc(true) };
  } else {
    memory = unlessRefused(() => v8Memory(process, !Deno)) ?? null;
    if (!memory?.watch) missing.allocated = missing.peak = `this version of ${runtime} keeps no log of collections`;
  }

  let pausedAtNs = 0;
  return {
    now: performanceNow,
    cpu: cpuProbe(process, ownClock),
    otherThreadsNs: ownClock ? otherThreadsClock(process, mayReadProc) : undefined,
    peakBytes: ownClock ? () => unlessRefused(() => process.resourceUsage().maxRSS * 1024) ?? 0 : undefined,
    openHandles: () => unlessRefused(() => process.getActiveResourcesInfo().length) ?? 0,
    memory,
    async pause() {
      if (ownClock && performanceNow() - pausedAtNs < PAUSE_EVERY_NS) return;
      await realTime.nextTurn();
      pausedAtNs = performanceNow();
    },
    environment: {
      runtime,
      version: process.versions[runtime] ?? null,
      os: `${process.platform} ${process.arch}`,
      cpu: (permitted && unlessRefused(() => os.cpus()[0].model.trim())) || null,
      cores: unlessRefused(() => os.availableParallelism()) ?? null,
      missing,
    },
  };
}

function cpuProbe(process: NodeJS.Process, ownClock: boolean): () => CpuReading {
  // Only Linux tells waiting from being preempted, and a sandbox that imitates it reports neither.
  if (
    ownClock &&
    process.platform === 'linux' &&
    unlessRefused(() => process.resourceUsage().voluntaryContextSwitches)
  ) {
    return () => {
      const usage = process.resourceUsage();
      return {
        userNs: usage.userCPUTime * 1e3,
        systemNs: usage.systemCPUTime * 1e3,
        waits: usage.voluntaryContextSwitches,
        preemptions: usage.involuntaryContextSwitches,
      };
    };
  }
  return () => {
    const { user, system } = process.cpuUsage();
    return { userNs: user * 1e3, systemNs: system * 1e3 };
  };
}
