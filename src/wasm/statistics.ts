import { core } from './core.js';

/** Elapsed time and calls, entry by entry. */
export interface Timings {
  elapsedNs: number[];
  calls: number[];
}

const SUMMARY_SLOTS = 8;

/** Mean, sd, min, max, median, p25, p75 and p99; all NaN where a sample is not finite. */
export function summaryOf(samples: ArrayLike<number>): Float64Array {
  const { exports, scratch, address } = core();
  const view = scratch(SUMMARY_SLOTS + samples.length + 1);
  view.set(samples, SUMMARY_SLOTS);
  if (!exports.summary(address(SUMMARY_SLOTS), samples.length, address(0))) view.fill(Number.NaN, 0, SUMMARY_SLOTS);
  return view.slice(0, SUMMARY_SLOTS);
}

/** Lays rows out as two tables, one for each field, padding short ones with zeros. Returns the columns. */
function stage(rows: readonly Timings[]): number {
  const columns = rows.reduce((most, row) => Math.max(most, row.calls.length), 0);
  const cells = rows.length * columns;
  const view = core().scratch(3 * rows.length * (columns + 3));
  view.fill(0, 0, 2 * cells);
  rows.forEach(({ elapsedNs, calls }, row) => {
    view.set(elapsedNs, row * columns);
    view.set(calls, cells + row * columns);
  });
  return columns;
}

/** Four numbers a row: see `estimateCosts` in assembly/stats/estimate.ts. */
export function costsOf(rows: readonly Timings[]): Float64Array {
  const { exports, scratch, address } = core();
  const epochs = stage(rows);
  const start = 2 * rows.length * epochs;
  const end = start + 4 * rows.length;
  exports.costs(address(0), rows.length, epochs, address(start), address(end));
  return scratch(end).slice(start, end);
}

/** The share of the time that went into isolated pauses of at least `leastNs`. */
export function pauseShare(samples: Timings, leastNs: number): number {
  const { exports, address } = core();
  const count = stage([samples]);
  return exports.pauses(address(0), address(count), count, leastNs);
}

/** The lowest sharp peak of a histogram, or 0: see assembly/stats/resting.ts. */
export function restingBin(counts: Float64Array, known: number): number {
  const { exports, scratch, address } = core();
  scratch(counts.length).set(counts);
  return exports.rest(address(0), counts.length, known);
}

/** The `draw`th random order of 0 .. count - 1, valid until the next call into the core. */
export function randomOrder(count: number, seed: number, draw: number): Float64Array {
  const { exports, scratch, address } = core();
  const view = scratch(count);
  exports.mix(address(0), count, seed, draw);
  return view.subarray(0, count);
}

/** A point's turns so far, by column. */
export interface WarmUpEvidence {
  elapsedNs: number[];
  calls: number[];
  /** With refills and hooks, and without what other processes took. */
  spentNs: number[];
  otherThreadsNs: number[];
}

/** How many turns were warm-up: see assembly/stats/warm-up.ts. */
export function countWarmUpTurns(
  { elapsedNs, calls, spentNs, otherThreadsNs }: WarmUpEvidence,
  slower: number,
): number {
  const { exports, scratch, address } = core();
  const count = calls.length;
  scratch(4 * count).set([elapsedNs, calls, spentNs, otherThreadsNs].flat());
  const at = (column: number): number => address(column * count);
  return exports.warmUp(at(0), at(1), at(2), at(3), count, slower);
}

/** Whether the cost fell all through the later half of the turns. */
export function isStillFalling(turns: Timings): boolean {
  const { exports, address } = core();
  const count = stage([turns]);
  return !!exports.falls(address(0), address(count), count);
}
