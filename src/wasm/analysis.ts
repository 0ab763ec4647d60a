import { ANALYSIS_HEX } from './binaries.generated.js';
import { type Instance, instantiate } from './instance.js';

/** The exports of assembly/analysis/index.ts. */
interface Analysis {
  fitModels(sizes: number, costs: number, count: number, fit: number): void;
  crossingAt(lowSize: number, lowRatio: number, highSize: number, highRatio: number): number;
  ratioFactor(first: number, second: number): number;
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
  instance ??= instantiate(ANALYSIS_HEX);
  return instance;
}

/** Model, constant, coefficient, error, exponent and rival model, for ascending sizes. */
export function fitModels(sizes: readonly number[], costs: readonly number[]): Float64Array {
  const { exports, scratch, address } = analysis();
  const slots = 6;
  const view = scratch(slots + 2 * sizes.length);
  view.set(sizes, slots);
  view.set(costs, slots + sizes.length);
  exports.fitModels(address(slots), address(slots + sizes.length), sizes.length, address(0));
  return view.slice(0, slots);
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
