// What stays reachable after calls: the growth between two full collections.
import { sum } from '../../stats/sum.js';
import { GROWTH_READINGS, LEAK_BYTES, MOST_CODE_BYTES, NO_BYTES, OWN_GROWTH_BYTES } from './readings.js';
import { deadline, type Subject, watchBatch } from './subject.js';

/** Growth is read over this many calls and this long, if there is time, so that a small leak stands out from the noise. */
const LEAK_CALLS = 64;
const LEAK_NS = 10e6;

/** Points that are read together get this long each, and this many tries: the first may free or remake compiled code. */
const SCREENING_NS = 3e6;
const SCREENINGS = 3;

const BATCH_NS = 1e6;

/** Makes enough calls for a leak to show, or as many as there is time for, and returns their count. */
async function exercise(subject: Subject, wantedNs: number, allowedNs: number): Promise<number> {
  const { caller } = subject;
  const [isShort, hasTime] = [deadline(subject, wantedNs), deadline(subject, allowedNs)];
  let calls = 0;
  for (let last = -1; calls === 0 || ((calls < LEAK_CALLS || isShort()) && hasTime() && last !== 0); ) {
    const batch = await caller.batch(caller.batchCalls(Math.min(BATCH_NS, allowedNs / 2)));
    calls += batch.calls;
    // A clock that only calls move may never reach the deadline.
    last = caller.instruments.clock.resolutionNs || batch.elapsedNs;
  }
  caller.takeOutput();
  return calls;
}

/** What allocates nothing keeps nothing. Records that, and returns whether it is so. */
export function settleByAllocation({ readings }: Subject): boolean {
  const { count, allocated } = readings.use;
  if (count < 2 || (allocated as number) >= NO_BYTES) return false;
  readings.addGrowth(0, 1);
  return true;
}

/**
 * Reads the growth of several points at once. Few functions leak, and a full collection can take longer than all the
 * rest of a point's measuring, so this clears most points for the price of one. `attempt` runs a point's calls.
 */
export async function screenForGrowth(
  subjects: [subject: Subject, allowedNs: number][],
  attempt: (subject: Subject, calls: () => Promise<unknown>) => Promise<unknown>,
): Promise<void> {
  if (subjects.length < 2) return;
  const [[{ probe }]] = subjects;
  const allowedNs = sum(subjects.map(([, ownNs]) => ownNs));
  const hasTime = deadline(subjects[0][0], allowedNs / 2);
  probe.holdCompiler?.(true);
  let level = probe.collect();
  for (let tries = 0; tries < SCREENINGS && (tries === 0 || hasTime()); tries++) {
    for (const [subject, ownNs] of subjects) {
      await attempt(subject, () => exercise(subject, SCREENING_NS, ownNs / GROWTH_READINGS));
    }
    const before = level;
    level = probe.collect();
    // Another try would only take the time in which the point that leaks can be found.
    if (level - before > MOST_CODE_BYTES) break;
    if (level - before > OWN_GROWTH_BYTES || (tries === 0 && level < before - LEAK_BYTES)) continue;
    for (const [{ readings }] of subjects) readings.addGrowth(0, 1);
    break;
  }
  probe.holdCompiler?.(false);
}

/** Measures what a warmed-up point retains, and any figure that older garbage kept `measureAllocation` from reading. */
export async function measureRetention(subject: Subject, allowedNs: number): Promise<void> {
  const { probe, readings } = subject;
  probe.holdCompiler?.(true);
  await readGrowth(subject, allowedNs).finally(() => probe.holdCompiler?.(false));
  if (readings.retained.at(-1) && !readings.isGrowthSteady) readings.dropGrowth();
}

/** Takes readings until one shows no growth, they are steady, or the time is up. Growth too large for code outlasts the time. */
async function readGrowth(subject: Subject, allowedNs: number): Promise<void> {
  const { probe, readings } = subject;
  const hasTime = deadline(subject, allowedNs);
  let level = probe.collect();
  let watched = 0;
  if (probe.watch && !readings.hasUse) {
    // The collection threw optimised code away, so an earlier reading of allocation is the better one.
    readings.use[readings.use.count > 0 ? 'addPeak' : 'add'](await watchBatch(subject, 'collected', ++watched));
  }
  for (let first = true; ; first = false, watched = 0) {
    const calls = watched + (await exercise(subject, LEAK_NS, allowedNs / (2 * GROWTH_READINGS)));
    const before = level;
    level = probe.collect();
    // Code that the first collection threw away is freed only by the second, which would hide a leak.
    if (!(first && level < before - LEAK_BYTES)) readings.addGrowth(level - before, calls);
    if (readings.retained.at(-1) === 0) return;
    const isEnough = readings.isGrowthSteady
      ? readings.retained.length > 2 || !hasTime()
      : level - before < MOST_CODE_BYTES && !hasTime();
    if (isEnough) return;
  }
}
