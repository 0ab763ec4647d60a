import type { MemoryProbe } from '../host/host.js';
import { formatBytes } from '../result/units.js';
import { summarize } from '../stats/summarize.js';
import { type Batch, runBatch } from './batch.js';
import type { Context } from './context.js';
import type { Plan } from './plan.js';
import { callNsOf, callsWithin } from './span.js';
import { Trial } from './trial.js';

/** Allocation is watched over about this much time and this many bytes: past the probe's error, short of a collection. */
const WINDOW_NS = 1e6;
const WINDOW_BYTES = 5e5;

/** Less growth than this between two collections is the engine's own: compiled code, caches, type feedback. */
const LEAK_BYTES = 8192;

/** Enough calls for a leak of a few hundred bytes each to pass that. */
const LEAK_CALLS = 64;

/** The share of a point's time that is kept for the memory pass. */
const MEMORY_SHARE = 0.12;

/** The probe that a point uses, if any. */
export function probeOf({ task, context }: Trial): MemoryProbe | null {
  return task.plan.memory ? context.host.memory : null;
}

/** The time to keep back for the memory pass. A call too slow for one is watched the first time it runs. */
export function memoryReserveNs(trial: Trial): number {
  const callNs = callNsOf(trial);
  if (!probeOf(trial) || callNs > trial.budgetNs / 8) return 0;
  return Math.max(Math.min(trial.budgetNs * MEMORY_SHARE, 3 * LEAK_CALLS * callNs + 8 * WINDOW_NS), 3 * callNs);
}

/** The bytes that watching and timing a batch allocate by themselves, found by watching an empty function. */
export async function watchOverheadBytes(plan: Plan, context: Context): Promise<number> {
  if (!plan.memory || !context.host.memory?.watch) return 0;
  const task = { plan: { ...plan, definition: {}, runs: 1 }, case: '', fn: () => {}, params: {}, index: 0 };
  const trial = new Trial(task, { ...context, mark: undefined, signal: undefined });
  for (let i = 0; i < 32; i++) recordUse(trial, await runBatch(trial, 1, 'call', true), false);
  return trial.memory.allocated.length > 0 ? summarize(trial.memory.allocated.slice(-9)).median : 0;
}

/** Records what a watched batch used, less what watching an empty one shows. `clean`: no garbage lay about before. */
export function recordUse(trial: Trial, { memory: use, calls }: Batch, clean: boolean): void {
  if (!use) return;
  const ownBytes = trial.context.watchOverheadBytes;
  if (use.allocated !== null && use.allocated >= 0) {
    trial.memory.allocated.push(Math.max(use.allocated - ownBytes, 0) / calls);
  }
  // Freeing older garbage would hide some of the rise.
  if (use.peak !== null && calls === 1 && (clean || !use.collected)) {
    trial.memory.peak.push(Math.max(use.peak - ownBytes, 0));
  }
}

/** Records how much more was reachable after some calls. It is a leak if it happens twice running. */
export function recordGrowth(trial: Trial, growthBytes: number, calls: number): boolean {
  const { retained } = trial.memory;
  const perCall = Math.max(growthBytes, 0) / calls;
  const grew = growthBytes > LEAK_BYTES && perCall >= 1;
  if (grew && retained.length > 0 && retained.every((earlier) => earlier > perCall / 2)) {
    const bytes = formatBytes(Math.min(perCall, ...retained));
    trial.warn('leak', `Each call keeps ${bytes} reachable: look for a cache, list or listener that only grows.`);
  }
  retained.push(perCall);
  return grew;
}

/** Measures a warmed-up point's memory, in calls of its own that are not timed. */
export async function measureMemory(trial: Trial): Promise<void> {
  const probe = probeOf(trial);
  const hasTime = (): boolean => trial.spentNs < trial.budgetNs;
  if (!probe || !hasTime()) return;
  const { memory, sink } = trial;
  const collect = (): number => {
    sink.value = undefined;
    return probe.collect();
  };

  // The first call's reading includes compiling the function, so it counts only if there is no other.
  memory.allocated = [];
  memory.peak = [];
  let level = collect();
  let calls = 1;
  recordUse(trial, await runBatch(trial, 1, 'call', true), true);
  const [bytes = WINDOW_BYTES] = memory.allocated;
  for (let window = 0; window < 3 && bytes < WINDOW_BYTES && hasTime(); window++) {
    const count = Math.min(callsWithin(trial, WINDOW_NS), Math.ceil(WINDOW_BYTES / (bytes + 1)));
    if (window === 0 && count > 1) memory.allocated = [];
    recordUse(trial, await runBatch(trial, count, 'call', true), false);
    calls += count;
  }
  if (memory.allocated.some((allocated) => allocated < 1) && memory.allocated.every((allocated) => allocated < 16)) {
    memory.peak = [0];
    memory.retained = [0];
    return;
  }

  for (
    let stretch = 0, grew = true;
    grew && stretch < 3 && !trial.warnings.some(({ code }) => code === 'leak');
    stretch++
  ) {
    const endNs = trial.spentNs + Math.min((trial.budgetNs - trial.spentNs) / 2, (trial.budgetNs * MEMORY_SHARE) / 3);
    const leastEndNs = trial.spentNs + WINDOW_NS;
    while (
      hasTime() &&
      (calls === 0 || (trial.spentNs < endNs && (calls < LEAK_CALLS || trial.spentNs < leastEndNs)))
    ) {
      calls += (await runBatch(trial, callsWithin(trial, WINDOW_NS), 'call')).calls;
    }
    if (calls === 0) return;
    const before = level;
    level = collect();
    grew = recordGrowth(trial, level - before, calls);
    calls = 0;
  }
}
