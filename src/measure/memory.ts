import type { MemoryProbe } from '../host/host.js';
import { type Batch, runBatch } from './batch.js';
import { callNsOf, callsWithin } from './span.js';
import type { Trial } from './trial.js';

/** Allocation is watched over about this much time and this many bytes: past the probe's error, short of a collection. */
const WINDOW_NS = 1e6;
const WINDOW_BYTES = 5e5;

/** Each figure is read up to this many times, since the compiler may finish a job during any one reading. */
const READINGS = 3;

/** Growth between two collections of up to this much is the bookkeeping's own, and reads as none. */
const OWN_GROWTH_BYTES = 768;

/** Growth of this much, every time it is read, is more than compiled code and type feedback explain. */
const LEAK_BYTES = 4096;

/** Enough calls for a leak of a hundred bytes each to pass that. */
const LEAK_CALLS = 64;

/** The share of a point's time that the memory pass may take. */
const MEMORY_SHARE = 0.12;

/** The probe that a point uses, if any. */
export function probeOf({ task, context }: Trial): MemoryProbe | null {
  return task.plan.memory ? context.host.memory : null;
}

/** The time to keep back for the memory pass. Where a call is too slow for one, the first call's readings stand. */
export function memoryReserveNs(trial: Trial): number {
  const callNs = callNsOf(trial);
  if (!probeOf(trial) || callNs > trial.budgetNs / 6) return 0;
  const wantedNs = READINGS * (LEAK_CALLS * callNs + 3 * WINDOW_NS);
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
export function recordUse({ memory }: Trial, { memory: use, calls }: Batch, clean: boolean): void {
  if (!use) return;
  if (use.allocated !== null) memory.allocated.push(use.allocated / calls);
  // Freeing older garbage would hide some of the rise.
  if (use.peak !== null && calls === 1 && (clean || !use.collected)) memory.peak.push(use.peak);
}

/** Records how much more was reachable after some calls than before. */
export function recordGrowth(trial: Trial, growthBytes: number, calls: number): void {
  trial.memory.retained.push(growthBytes > OWN_GROWTH_BYTES ? growthBytes / calls : 0);
  if (growthBytes > LEAK_BYTES && growthBytes > calls) trial.leakyReadings++;
}

/** Whether every reading of growth, and more than one, says that the function leaks. */
export function leaks({ memory, leakyReadings }: Trial): boolean {
  return leakyReadings > 1 && leakyReadings === memory.retained.length;
}

/** Measures a warmed-up point's memory, in calls of its own that are not timed. */
export async function measureMemory(trial: Trial): Promise<void> {
  const probe = probeOf(trial);
  const allowedNs = memoryReserveNs(trial);
  if (!probe || allowedNs === 0) return;
  const startNs = trial.spentNs;
  /** Whether another call fits within this share of the time allowed. */
  const fits = (share: number): boolean => trial.spentNs - startNs + callNsOf(trial) / 2 < allowedNs * share;

  // Only a call that allocates much is likely to meet a collection, which older garbage would confuse.
  const isLarge = !(trial.memory.allocated[0] < WINDOW_BYTES);
  let level = isLarge ? probe.collect() : 0;
  let calls = await watchAllocation(trial, isLarge, () => fits(1 / READINGS));
  const { allocated, peak, retained } = trial.memory;
  if (allocated.length > 1 && allocated.filter((bytes) => bytes >= 1).length < allocated.length / 2) {
    // What allocates nothing keeps nothing.
    peak.splice(0, peak.length, 0);
    retained.push(0);
    return;
  }
  if (!isLarge) {
    trial.sink.value = undefined;
    [level, calls] = [probe.collect(), 0];
  }
  for (let reading = 1; reading <= READINGS && retained.at(-1) !== 0; reading++, calls = 0) {
    const leastEndNs = trial.spentNs + WINDOW_NS;
    // A leak that has shown once is worth a little more time to confirm.
    while (fits((reading + trial.leakyReadings) / READINGS) && (calls < LEAK_CALLS || trial.spentNs < leastEndNs)) {
      calls += (await runBatch(trial, callsWithin(trial, Math.min(WINDOW_NS, allowedNs / 8)), 'call')).calls;
    }
    if (calls === 0) continue;
    trial.sink.value = undefined;
    const before = level;
    level = probe.collect();
    recordGrowth(trial, level - before, calls);
  }
}

/** Watches single calls for the peak, then runs of calls for a finer figure of allocation. Returns the calls made. */
async function watchAllocation(trial: Trial, clean: boolean, hasTime: () => boolean): Promise<number> {
  const { memory } = trial;
  let calls = 0;
  async function watch(count: number): Promise<void> {
    trial.sink.value = undefined;
    recordUse(trial, await runBatch(trial, count, 'call', true), clean && calls === 0);
    calls += count;
  }
  // The first call's readings include compiling the function.
  memory.allocated = [];
  memory.peak = [];
  await watch(1);
  const isSmall = (): boolean => Math.min(...memory.allocated) < WINDOW_BYTES && hasTime();
  while (calls < READINGS && (isSmall() || (!clean && memory.peak.length === 0))) await watch(1);
  const count = Math.min(callsWithin(trial, WINDOW_NS), Math.floor(WINDOW_BYTES / (Math.min(...memory.allocated) + 1)));
  if (count > 1 && hasTime()) {
    const single = memory.allocated.splice(0);
    for (let reading = 0; reading < READINGS && (reading === 0 || hasTime()); reading++) await watch(count);
    if (memory.allocated.length === 0) memory.allocated = single;
  }
  return calls;
}
