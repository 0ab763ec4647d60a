import type { Environment } from '../result/result.js';
import type { CoreReading } from './core-probe.js';
import { realTime } from './real-time.js';

/** Running totals of the process' use of the processor. */
export interface CpuReading {
  userNs: number;
  systemNs: number;
  /** How often the process gave up the processor to wait. With this, time lost to other processes is taken out. */
  waits?: number;
  /** How often the system took the processor away. */
  preemptions?: number;
}

/** Bytes that were used while a probe watched; null where it could not tell. */
export interface MemoryUse {
  allocated: number | null;
  /** The part of `allocated` in the old generation, where the engine's own threads allocate too. */
  old?: number;
  peak: number | null;
  /** Whether the collector ran meanwhile. */
  collected: boolean;
  /** Whether large array buffers came or went. */
  buffers?: boolean;
  /** Whether the compiler was at work, and so may have installed code. */
  compiled?: boolean;
}

/** A runtime's view of its memory. */
export interface MemoryProbe {
  /** A quick reading of the bytes in use, garbage included. */
  used(): number;
  /** Collects all garbage, or with `young` at least the newest, and returns the bytes that remain. */
  collect(young?: boolean): number;
  /** Stops the optimising compiler, or lets it go on, so that new code is not taken for a leak. */
  holdCompiler?(held: boolean): void;
  /** Whether array buffers may be freed during a watch, unlogged, unless a full collection came just before. */
  freesLate?: boolean;
  /** Moves on to an empty page of the heap, so that no unused end of one counts as allocated. It must be quick. */
  freshPage?(): void;
  /** Starts watching allocations, and returns the function that stops. `isIdle` says that none of the user's code will run. */
  watch?(isIdle?: boolean): () => MemoryUse;
}

/** What `benchmark` needs from a runtime. Pass any part as `host` to replace the detected one. */
export interface Host {
  /** A clock that never goes back, in nanoseconds. */
  now(): number;
  /** Null where the runtime has no CPU clock. */
  cpu: (() => CpuReading) | null;
  /** The CPU time so far of all threads but this one, by which a compiler that is still at work is seen. */
  otherThreadsNs?(): number;
  /** The most memory that the process has had so far, by which a heap that is still growing is seen. */
  peakBytes?(): number;
  /** How many timers, requests and sockets keep the process alive, by which work that outlives a call is seen. */
  openHandles?(): number;
  /** Tells whether another thread shares the core, given the step of the clock. Null turns that off. */
  core?: ((resolutionNs: number) => CoreReading) | null;
  /** Null where the runtime has no memory probe. */
  memory: MemoryProbe | null;
  /** Lets the event loop run, so that a page paints and an abort arrives. */
  pause(): Promise<void>;
  /** The runtime and the machine, and why a probe is missing. */
  environment: Omit<Environment, 'clockResolutionNs' | 'seed'>;
}

/** The clock that every runtime has. */
export function performanceNow(): number {
  return realTime.nowMs() * 1e6;
}
