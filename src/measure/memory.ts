import type { MemoryProbe } from '../host/host.js';
import { type Batch, runBatch } from './batch.js';
import { callNsOf, callsWithin } from './span.js';
import type { Trial } from './trial.js';

/** Allocation is watched over about this much time and this many bytes: past the probe's error, short of a collection. */
export const WINDOW_NS = 1e6;
const WINDOW_BYTES = 5e5;

/** Each figure is read up to this many times, since the compiler may finish a job during any one reading. */
const READINGS = 3;

/** Growth is read over this many calls and this long, if there is time, so that a small leak stands out from the noise. */
export const LEAK_CALLS = 64;
export const LEAK_NS = 10e6;

/** The share of a point's time that the memory pass may take. */
export const MEMORY_SHARE = 0.12;

/** The probe that a point uses, if any. */
export function probeOf({ task, context }: Trial): MemoryProbe | null {
  return task.plan.memory ? context.host.memory : null;
}

/** The time to keep back for the memory pass. Where a call is too slow for one, the first call's readings stand. */
export function memoryReserveNs(trial: Trial): number {
  const callNs = callNsOf(trial);
  if (!probeOf(trial) || callNs > trial.budgetNs / 6) return 0;
  const wantedNs = READINGS * (LEAK_CALLS * callNs + LEAK_NS);
  return Math.max(Math.min(trial.budgetNs * MEMORY_SHARE, wantedNs), 2 * callNs);
}

/** Forces a collection, if the sweep can still afford one that it could do without. Returns the bytes that remain. */
export function collectIfAffordable(trial: Trial): number | undefined {
  const { context } = trial;
  if (context.collectionAllowanceNs <= 0) return undefined;
  const start = context.host.now();
  context.collectedLevel = probeOf(trial)?.collect();
  context.collectionAllowanceNs -= context.host.now() - start;
  return context.collectedLevel;
}

/** Whether too little garbage lies about to matter to the peak of a call that sets the collector off. */
export function isHeapTidy(trial: Trial): boolean {
  return Math.abs((probeOf(trial)?.used() ?? 0) - (trial.context.collectedLevel ?? 0)) < 2 * WINDOW_BYTES;
}

/** Records what a watched batch used. `clean` says that no garbage lay about before it. */
export function recordUse(trial: Trial, { memory: use, calls }: Batch, clean: boolean): void {
  const { memory } = trial;
  if (!use) return;
  trial.buffers ||= use.buffers;
  if (use.allocated !== null) memory.allocated.push(use.allocated / calls);
  // Freeing older garbage would hide some of the rise.
  if (use.peak !== null && calls === 1 && (clean || !use.collected)) memory.peak.push(use.peak);
}

/** Whether another call would be over, more or less, by the time that the point has spent `endNs`. */
export function fitsBefore(trial: Trial, endNs: number): boolean {
  return trial.spentNs + callNsOf(trial) / 2 < endNs;
}

/** Makes some watched calls that are not timed, and records what they used. */
export async function watch(trial: Trial, calls: number, clean = false): Promise<void> {
  trial.sink.value = undefined;
  recordUse(trial, await runBatch(trial, calls, 'call', true), clean);
}

/**
 * Watches single calls, then runs of calls for a finer figure. It must come before any full collection, which throws
 * optimised code away: what runs in its place may allocate twice as much. A call too slow to fit is watched after one.
 */
export async function measureAllocation(trial: Trial): Promise<void> {
  const { memory } = trial;
  if (!probeOf(trial)?.watch || memoryReserveNs(trial) === 0) return;
  const endNs = trial.spentNs + (trial.budgetNs * MEMORY_SHARE) / READINGS;
  const wasLarge = memory.allocated[0] > WINDOW_BYTES;
  // The first call's readings include compiling the function.
  memory.allocated = [];
  memory.peak = [];
  const watchSome = async (calls: number): Promise<void> => {
    for (let i = 0; i < READINGS && fitsBefore(trial, endNs); i++) await watch(trial, calls);
  };
  // Older buffers may be freed during a reading, so a call that makes large ones waits for the full collection.
  if (!(wasLarge && trial.buffers)) await watchSome(1);
  const count = Math.min(callsWithin(trial, WINDOW_NS), Math.floor(WINDOW_BYTES / (Math.min(...memory.allocated) + 1)));
  if (count < 2) return;
  const single = memory.allocated.splice(0);
  await watchSome(count);
  // Garbage counts towards the peak, and a call this small meets no collection: its peak is what it allocates.
  if (memory.allocated.length > 0) memory.peak = [...memory.allocated];
  else memory.allocated = single;
}
