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

/** A window is cold only if it is slow in this many tries. Each lasts this long at least, as a large cache refills slowly. */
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
export async function findLeads(trials: Trial[]): Promise<void> {
  // For each point, how slow each window was at the best of its tries: an interrupt slows only some of them.
  const profiles = new Map<Trial, number[]>();
  // Always in one order, so that every other point runs between two tries.
  for (let round = 0; round < TRIES && trials.length > 1; round++) {
    for (const trial of trials.filter((one) => !one.pausing && hasTimeToSpare(one))) {
      await trial.attempt(async () => {
        // A point that is known to need no lead runs only for its effect on the others.
        if (round > 0 && trial.leadNs === 0) return warmFor(trial, batchNsOf(trial));
        const found = await slownessProfile(trial);
        const profile = (profiles.get(trial) ?? found).map((slowness, i) => Math.min(slowness, found[i] ?? 1));
        const lastCold = profile.findLastIndex((slowness) => slowness > STILL_COLD);
        profiles.set(trial, profile);
        const windowNs = Math.max(batchNsOf(trial), callNsOf(trial)) * (profile[lastCold] ?? 0);
        trial.leadNs = LEAD_FACTOR * windowNs * 2 ** lastCold;
      });
    }
  }
}

/** Runs windows that each double the time so far, until they stop getting quicker. Returns their costs over the last one's. */
async function slownessProfile(trial: Trial): Promise<number[]> {
  const startNs = trial.spentNs;
  const costs: number[] = [];
  for (let usedNs = 0, steady = -1; usedNs <= trial.budgetNs * SLOW_CALL_SHARE; usedNs = trial.spentNs - startNs) {
    const { elapsedNs, calls } = await warmFor(trial, Math.max(usedNs, batchNsOf(trial)));
    steady = costs[costs.length - 1] > (STILL_COLD * elapsedNs) / calls ? 0 : steady + 1;
    costs.push(elapsedNs / calls);
    if (steady > 1 && trial.spentNs - startNs >= LEAST_TRY_NS) break;
  }
  return costs.map((cost) => cost / costs[costs.length - 1]);
}
