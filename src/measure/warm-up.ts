import { runBatch } from './batch.js';
import type { Context } from './context.js';
import { collectIfAffordable, isHeapTidy, probeOf, recordUse } from './memory.js';
import { observeOutput } from './observe.js';
import { batchNsOf, callNsOf, warmFor } from './span.js';
import type { Trial } from './trial.js';

/** Long enough for the optimising compiler to finish with a small function. Later changes show as a drift. */
const WARM_UP_NS = 5e6;

/** A window this much slower than a later one of the same visit was still refilling caches. */
const STILL_COLD = 1.06;

/** The cold time is the second lowest of this many tries, since an interrupt looks the same. Each lasts this long, as a large cache refills slowly. */
const TRIES = 5;
const LEAST_TRY_NS = 750e3;

/** Moving a byte that survives costs the collector a nanosecond or two, so this rate is a tenth of the time or more. */
const KEPT_BYTES_A_NS = 0.08;

/** The lead is this many times the cold time, since the last of the slowness is too slight to see in a few tries. */
const LEAD_FACTOR = 2.5;

/** A point whose calls take more than this share of its time has none to spare for warming up. */
const SLOW_CALL_SHARE = 0.025;

/** Makes the first call of an adaptive point, whose output is the one recorded, and lets the compiler settle. */
export async function warmUp(trial: Trial): Promise<void> {
  // A slow function gets no other call for its memory to be watched in.
  const clean = isHeapTidy(trial) || collectIfAffordable(trial) !== undefined;
  recordUse(trial, await runBatch(trial, 1, 'call', !!probeOf(trial)), clean);
  await observeOutput(trial);
  // The first call may have paid for compiling and for lazy set-up, so it says little about the next.
  if (trial.spentNs < trial.budgetNs / 4) {
    Object.assign(trial.recent, { calls: 0, elapsedNs: 0, spentNs: 0 });
    await warmFor(trial, Math.min(WARM_UP_NS, trial.budgetNs / 10));
  }
}

/**
 * Finds the points whose objects outlive their calls, as in a cache or a queue. Those are what a collection spends
 * its time on, and another point may be the one that sets it off, so such points are measured apart.
 */
export async function findKeepers(trials: Trial[], { host: { memory } }: Context): Promise<void> {
  if (!memory?.watch || trials.length < 2) return;
  for (const trial of trials.filter(hasTimeToSpare)) {
    await trial.attempt(async () => {
      const level = memory.collect(true);
      const { elapsedNs } = await warmFor(trial, LEAST_TRY_NS);
      const leastBytes = Math.max(elapsedNs, LEAST_TRY_NS) * KEPT_BYTES_A_NS;
      trial.sink.value = undefined;
      trial.pausing = memory.used() - level > leastBytes && memory.collect(true) - level > leastBytes;
    });
  }
}

function hasTimeToSpare(trial: Trial): boolean {
  return callNsOf(trial) <= trial.budgetNs * SLOW_CALL_SHARE && trial.spentNs <= trial.budgetNs / 4;
}

/** Finds for each point how long it runs slow after the others have had the caches. */
export async function findLeads(trials: Trial[], context: Context): Promise<void> {
  const leads = new Map<Trial, number[]>();
  for (let round = 0; round < TRIES && trials.length > 1; round++) {
    for (const trial of context.shuffle(trials)) {
      if (trial.pausing || !hasTimeToSpare(trial)) continue;
      // Two tries that found no cold time settle it.
      if (leads.get(trial)?.filter((timeNs) => timeNs === 0).length === 2) continue;
      await trial.attempt(async () => leads.set(trial, [...(leads.get(trial) ?? []), await coldTime(trial)]));
    }
  }
  for (const [trial, timesNs] of leads) trial.leadNs = LEAD_FACTOR * (timesNs.sort((a, b) => a - b)[1] ?? timesNs[0]);
}

/** Runs windows of doubling length until they stop getting quicker, and returns the time before they did. */
async function coldTime(trial: Trial): Promise<number> {
  const startNs = trial.spentNs;
  let coldNs = 0;
  let previousNs = 0;
  for (let steady = 0; steady < 2 || trial.spentNs - startNs < LEAST_TRY_NS; ) {
    const usedNs = trial.spentNs - startNs;
    if (usedNs > trial.budgetNs * SLOW_CALL_SHARE) break;
    const { elapsedNs, calls } = await warmFor(trial, Math.max(usedNs, batchNsOf(trial)));
    const improved = previousNs > (STILL_COLD * elapsedNs) / calls;
    if (improved) coldNs = usedNs;
    steady = improved || !previousNs ? 0 : steady + 1;
    previousNs = elapsedNs / calls;
  }
  return coldNs;
}
