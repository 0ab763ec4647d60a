// What stays reachable after calls: the growth between two full collections.
import type { MemoryProbe } from '../host/host.js';
import { runBatch } from './batch.js';
import { fitsBefore, LEAK_CALLS, LEAK_NS, MEMORY_SHARE, memoryReserveNs, probeOf, WINDOW_NS, watch } from './memory.js';
import { callsWithin } from './span.js';
import type { Trial } from './trial.js';

/** Growth between two collections of up to this much is the bookkeeping's own, and reads as none. */
const OWN_GROWTH_BYTES = 768;

/** Growth of this much, every time it is read, is more than compiled code and type feedback explain. */
const LEAK_BYTES = 4096;

/**
 * Where the compiler cannot be held, it remakes code that a collection threw away, and moves the level by this much.
 * It seldom does so again and again by amounts within this factor, or upwards this many times running.
 */
const MOST_CODE_BYTES = 4e5;
const ALIKE = 1.1;
const GROWTH_READINGS = 5;

/** Records how much more was reachable after some calls than before. */
export function recordGrowth(trial: Trial, growthBytes: number, calls: number): void {
  trial.memory.retained.push(growthBytes > OWN_GROWTH_BYTES ? growthBytes / calls : 0);
  if (growthBytes > LEAK_BYTES && growthBytes > calls) trial.leakyReadings++;
}

/** Whether the readings of growth are the function's, and not the compiler's: alike, many, or too large for code. */
function isSteady(readings: number[]): boolean {
  const [least, second, third = second] = readings.toSorted((a, b) => a - b);
  return third < least * ALIKE || readings.length >= GROWTH_READINGS || (second > 0 && least > MOST_CODE_BYTES);
}

/** Whether every reading of growth says that the function leaks. */
export function leaks({ memory: { retained }, leakyReadings }: Trial): boolean {
  return leakyReadings === retained.length && isSteady(retained);
}

/** Measures what a warmed-up point retains, and any figure that older garbage kept `measureAllocation` from reading. */
export async function measureRetention(trial: Trial): Promise<void> {
  const probe = probeOf(trial);
  const { allocated, peak, retained } = trial.memory;
  if (!probe || memoryReserveNs(trial) === 0) return;
  if (allocated.length > 1 && allocated.filter((bytes) => bytes >= 1).length < allocated.length / 2) {
    // What allocates nothing keeps nothing.
    peak.splice(0, peak.length, 0);
    retained.push(0);
    return;
  }
  probe.holdCompiler?.(true);
  await readGrowth(trial, probe).finally(() => probe.holdCompiler?.(false));
  if (retained.at(-1) && !isSteady(retained)) retained.length = 0;
}

/** Takes readings until one shows no growth, they are steady, or the time is up. */
async function readGrowth(trial: Trial, probe: MemoryProbe): Promise<void> {
  const { allocated, peak, retained } = trial.memory;
  // A point that finished early has time to spare, and one long pause must not cost a quick one its readings.
  const shareNs = trial.budgetNs * MEMORY_SHARE;
  const endNs = Math.max(trial.budgetNs, trial.spentNs + shareNs);
  let level = probe.collect();
  let calls = 0;
  if (allocated.length === 0 || peak.length === 0) {
    const readings = allocated.length || 1;
    await watch(trial, ++calls, true);
    allocated.splice(readings);
  }
  for (let first = true; calls > 0 || fitsBefore(trial, endNs); first = false, calls = 0) {
    const startNs = trial.spentNs;
    const wantsMore = (): boolean => calls < LEAK_CALLS || trial.spentNs < startNs + LEAK_NS;
    while (calls === 0 || (wantsMore() && fitsBefore(trial, startNs + shareNs / GROWTH_READINGS))) {
      calls += (await runBatch(trial, callsWithin(trial, Math.min(WINDOW_NS, shareNs / 8)), 'call')).calls;
    }
    trial.sink.value = undefined;
    const before = level;
    level = probe.collect();
    // Code that the first collection threw away is freed only by the second, which would hide a leak.
    if (!(first && level < before - LEAK_BYTES)) recordGrowth(trial, level - before, calls);
    if (retained.at(-1) === 0 || (retained.length > 2 && isSteady(retained))) return;
  }
}
