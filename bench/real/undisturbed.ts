// The reference: a plain loop's mean cost while it has the core to itself. It shares only the probe with the product.
// A batch is judged by readings some batches away, since the one right after a collection is slowed by the cold caches,
// and would leave collections out.
import { greatest, sum } from 'd3-array';
import { coreProbe } from '../../src/host/core-probe.js';
import type { Work } from './suites.js';

/** Some calls, and the probe's reading after them. */
export interface ProbedBatch {
  calls: number;
  ms: number;
  load: number;
}

const BATCH_MS = 0.25;

/** After a wait, the caches are refilled for this long. */
const REFILL_MS = 2;

/** Where a batch's readings are taken from, and how near the resting load they must be. */
const OFFSETS = [-3, -2, 1, 2];
const TOLERANCE = 0.04;

/** Less undisturbed time than this says little. */
export const LEAST_MS = 40;

/** A plain loop around a job. Given a time to run for, it returns its batches. */
export function probedLooper(work: Work): (lengthMs: number) => ProbedBatch[] {
  const probe = coreProbe(() => performance.now() * 1e6);
  let calls = 1;
  return (lengthMs) => {
    const batches: ProbedBatch[] = [];
    const beganMs = performance.now();
    for (let startMs = beganMs; startMs - beganMs < lengthMs; startMs = performance.now()) {
      for (let i = 0; i < calls; i++) (globalThis as { kept?: unknown }).kept = work();
      const ms = performance.now() - startMs;
      const { load } = probe(0);
      if (startMs - beganMs > REFILL_MS) batches.push({ calls, ms, load: load || 0 });
      if (ms < BATCH_MS / 2) calls *= 2;
    }
    return batches;
  };
}

/** The load at rest: the middle of the densest 1% of the range. */
export function restingLoadOf(batches: ProbedBatch[]): number {
  const counts = new Map<number, number>();
  for (const { load } of batches) {
    const bin = Math.round(100 * Math.log(load));
    if (load > 0) counts.set(bin, (counts.get(bin) ?? 0) + 1);
  }
  return Math.exp((greatest(counts, ([, count]) => count)?.[0] ?? Number.NaN) / 100);
}

/** The undisturbed time among some batches, and the cost of a call in it. */
export function undisturbedCost(batches: ProbedBatch[], restingLoad: number): { ms: number; ns: number } {
  const rests = (batch?: ProbedBatch): boolean => !batch || Math.abs(batch.load / restingLoad - 1) < TOLERANCE;
  const kept = batches.filter((_, i) => OFFSETS.every((offset) => rests(batches[i + offset])));
  const ms = sum(kept, (batch) => batch.ms);
  return { ms, ns: (1e6 * ms) / sum(kept, (batch) => batch.calls) };
}
