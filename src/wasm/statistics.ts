import { core } from './core.js';

/** Elapsed time and calls, entry by entry. */
export interface Timings {
  elapsedNs: number[];
  calls: number[];
}

const SUMMARY_SLOTS = 8;

/** Mean, sd, min, max, median, p25, p75 and p99; null where a sample is not finite. */
export function summaryOf(samples: ArrayLike<number>): Float64Array | null {
  const { exports, scratch, address } = core();
  const view = scratch(SUMMARY_SLOTS + samples.length + 1);
  view.set(samples, SUMMARY_SLOTS);
  return exports.summarize(address(SUMMARY_SLOTS), samples.length, address(0)) ? view.slice(0, SUMMARY_SLOTS) : null;
}

/** Lays rows out as a table of times and a table of calls, padding short ones with zeros. Returns the columns. */
function stage(rows: readonly Timings[]): number {
  const columns = rows.reduce((most, row) => Math.max(most, row.calls.length), 0);
  const cells = rows.length * columns;
  const view = core().scratch(4 * (rows.length + 1) * (columns + 4));
  view.fill(0, 0, 2 * cells);
  rows.forEach((row, i) => {
    view.set(row.elapsedNs, i * columns);
    view.set(row.calls, cells + i * columns);
  });
  return columns;
}

/** Four numbers a row: see `estimateCosts` in assembly/stats/estimate.ts. */
export function costsOf(rows: readonly Timings[]): Float64Array {
  const { exports, scratch, address } = core();
  const epochs = stage(rows);
  const cells = rows.length * epochs;
  const end = 2 * cells + 4 * rows.length;
  exports.estimateCosts(address(0), address(cells), rows.length, epochs, address(2 * cells), address(end));
  return scratch(end).slice(2 * cells, end);
}

/** The share of the time that went into isolated pauses of at least `leastNs`. */
export function pauseShare(samples: Timings, leastNs: number): number {
  const { exports, address } = core();
  const count = stage([samples]);
  return exports.pauseShare(address(0), address(count), count, leastNs);
}

/** The `draw`th random order of 0 .. count - 1, valid until the next call into the core. */
export function randomOrder(count: number, seed: number, draw: number): Float64Array {
  const { exports, scratch, address } = core();
  const view = scratch(count);
  exports.shuffle(address(0), count, seed, draw);
  return view.subarray(0, count);
}
