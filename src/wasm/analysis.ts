import { ANALYSIS_TEXT } from './binaries.generated.js';
import { type Instance, instantiate } from './instance.js';

/** The exports of assembly/analysis/index.ts. */
interface Analysis {
  chooseLaw(table: number, count: number, inPieces: boolean, answer: number): void;
  tilt(table: number, count: number, direction: number): void;
  cliffEdge(table: number, count: number, row: number, direction: number): number;
  combineProcesses(table: number, rows: number, count: number, combined: number, work: number): void;
  crossingAt(lowSize: number, lowRatio: number, highSize: number, highRatio: number): number;
  ratioFactor(first: number, second: number): number;
  studentQuantile(confidence: number, degrees: number): number;
  weightedMoments(pairs: number, count: number, moments: number): void;
  sequentialRatio(columns: number, pairs: number, points: number, ratio: number): void;
  compareRatios(sides: number, rows: number, paired: boolean, ratios: number, work: number): void;
}

/** One side of a comparison. `margin` is the relative half-width of its interval, or NaN. */
export interface Side {
  estimate: number;
  margin: number;
  processes: readonly number[];
}

let instance: Instance<Analysis> | undefined;

function analysis(): Instance<Analysis> {
  instance ??= instantiate(ANALYSIS_TEXT);
  return instance;
}

/** A cost at a size. `margin` is the relative half-width of its interval, or NaN. */
export interface SizedCost {
  size: number;
  cost: number;
  margin: number;
}

/** What assembly/analysis/choose-law.ts found. Laws are by their numbers there, and `rival` is -1 for none. */
export interface ChosenLaw {
  law: number;
  rival: number;
  isOtherPower: boolean;
  constant: number;
  coefficient: number;
  knee: number;
  error: number;
  exponent: number;
  lastExponent: number;
  lastExponentMargin: number;
  cliffs: { between: [number, number]; factor: number }[];
  /** The cost that the law and its cliffs give at each size. */
  fitted: number[];
}

/** The layout of assembly/analysis/series.ts, and the length of the answer before it. */
const SERIES_COLUMNS = 8;
const STEP_COLUMN = 3;
const ERROR_COLUMN = 4;
const ANSWER_SLOTS = 18;

/**
 * The growth law of costs in ascending order of size; `inPieces` allows it cliffs. A `tilt` of 1 or -1 first
 * moves the costs within their intervals, so that they grow as much, or as little, as they may.
 */
export function chooseLaw(series: readonly SizedCost[], inPieces: boolean, tilt = 0): ChosenLaw {
  const { exports, scratch, address } = analysis();
  const slotOf = (row: number): number => ANSWER_SLOTS + row * SERIES_COLUMNS;
  const view = scratch(slotOf(series.length));
  for (const [row, { size, cost, margin }] of series.entries()) view.set([size, cost, margin], slotOf(row));
  const table = address(ANSWER_SLOTS);
  if (tilt) exports.tilt(table, series.length, tilt);
  exports.chooseLaw(table, series.length, inPieces, address(0));
  const cliffs = series.flatMap((_, row): ChosenLaw['cliffs'] => {
    const factor = view[slotOf(row) + STEP_COLUMN];
    const edge = (direction: number): number => series[exports.cliffEdge(table, series.length, row, direction)].size;
    return factor > 0 ? [{ between: [edge(-1), edge(1)], factor }] : [];
  });
  const [law, rival, other, constant, coefficient, knee, error, exponent, lastExponent, lastExponentMargin] = view;
  const fitted = series.map(({ cost }, row) => cost / Math.exp(view[slotOf(row) + ERROR_COLUMN]));
  const exponents = { exponent, lastExponent, lastExponentMargin };
  return { law, rival, isOtherPower: other > 0, constant, coefficient, knee, error, ...exponents, cliffs, fitted };
}

/** The factor that makes a ratio's interval, from two relative margins; NaN where either is. */
export function ratioFactor(first: number, second: number): number {
  return analysis().exports.ratioFactor(first, second);
}

/** The size at which a ratio of costs passes 1. */
export function crossingAt(lowSize: number, lowRatio: number, highSize: number, highRatio: number): number {
  return analysis().exports.crossingAt(lowSize, lowRatio, highSize, highRatio);
}

/** Three numbers for each pair: see `compareRatios` in assembly/analysis/ratios.ts. */
export function compareRatios(pairs: readonly (readonly [Side, Side])[], paired: boolean): Float64Array {
  const { exports, scratch, address } = analysis();
  const sides = pairs.flat().flatMap((side) => [side.estimate, side.margin, side.processes.length, ...side.processes]);
  const rows = pairs.length;
  const view = scratch(4 * rows + sides.length + 1);
  view.set(sides, 4 * rows);
  exports.compareRatios(address(4 * rows), rows, paired, address(0), address(3 * rows));
  return view.slice(0, 3 * rows);
}

/** A ratio and two factors, from the ratios and margins of pairs of processes: see assembly/analysis/sequential.ts. */
export function sequentialRatio(ratios: readonly number[], margins: readonly number[], points: number): Float64Array {
  const { exports, scratch, address } = analysis();
  const view = scratch(3 + 3 * ratios.length);
  view.set([...ratios, ...margins], 3);
  exports.sequentialRatio(address(3), ratios.length, points, address(0));
  return view.slice(0, 3);
}

/** How many standard errors to either side make an interval of this confidence. */
export function studentQuantile(confidence: number, degrees: number): number {
  return analysis().exports.studentQuantile(confidence, degrees);
}

/** Describes values that come with how often each occurs. The variance of a single one is NaN. */
export function momentsOf(
  pairs: [value: number, times: number][],
): Record<'count' | 'variance' | 'meanDeviation', number> {
  const { exports, scratch, address } = analysis();
  const view = scratch(4 + 2 * pairs.length);
  view.set(pairs.flat(), 4);
  exports.weightedMoments(address(4), pairs.length, address(0));
  return { count: view[0], variance: view[2], meanDeviation: view[3] };
}

/** What the processes of one point found. */
export interface ProcessRow {
  costsNs: number[];
  /** The relative margin within a process, and the spread that is assumed between two. */
  margin: number;
  spread: number;
}

/** Joins rivals' processes, the same count of each: see assembly/analysis/processes.ts. */
export function combineProcesses(rows: readonly ProcessRow[]): { costNs: number; margin: number; rawMargin: number }[] {
  const { exports, scratch, address } = analysis();
  const count = rows[0].costsNs.length;
  const table = rows.flatMap(({ margin, spread, costsNs }) => [margin, spread, ...costsNs]);
  const start = 3 * rows.length;
  const view = scratch(start + table.length + count);
  view.set(table, start);
  exports.combineProcesses(address(start), rows.length, count, address(0), address(start + table.length));
  return rows.map((_, row) => ({ costNs: view[3 * row], margin: view[3 * row + 1], rawMargin: view[3 * row + 2] }));
}
