// How much time the memory pass gets, its forced collections included.
import type { Allowance } from './allowance.js';

/** Its share of a point's time, and at most as long as this many calls and this much more. */
const POINT_SHARE = 0.15;
const WANTED_CALLS = 200;
const WANTED_NS = 60e6;

/** Its share of a sweep's time. */
const SWEEP_SHARE = 0.18;

/** A point whose calls take longer than this has no time for a pass of its own, and is watched in its second call. */
export function slowCallNs({ totalNs }: Allowance): number {
  return totalNs / 6;
}

/** The time that a point keeps back from its samples for the pass; 0 where it gets none. */
export function memoryReserveNs(allowance: Allowance, callNs: number): number {
  if (!allowance.memory || callNs > slowCallNs(allowance)) return 0;
  return Math.max(Math.min(allowance.totalNs * POINT_SHARE, WANTED_CALLS * callNs + WANTED_NS), 2 * callNs);
}

/** The time that the pass may take for a point. One that finished early has more to spare than it kept back. */
export function memoryPassNs(allowance: Allowance, callNs: number): number {
  const reserveNs = memoryReserveNs(allowance, callNs);
  return reserveNs && Math.max(reserveNs, allowance.totalNs * POINT_SHARE);
}

/** What is left for a sweep's passes, which took `memoryNs` beside `otherNs`. A short sweep gets what one point may. */
export function sweepMemoryLeftNs(memoryNs: number, otherNs: number, { totalNs }: Allowance): number {
  return Math.max((otherNs * SWEEP_SHARE) / (1 - SWEEP_SHARE), totalNs * POINT_SHARE) - memoryNs;
}
