import { type Core, core } from './core.js';
import type { Instance } from './instance.js';

/** How the core describes a range. The first number is the count of values. */
export type RangePlan = Float64Array;

/** A planned range, whose values are exponents of `base` unless that is 0. */
export type RangeSource = { plan: RangePlan; base: number; length: number };

/** The values along one axis. */
export type AxisSource = RangeSource | Float64Array;

export const PLAN_SLOTS = 5;

/** Plans `start, start + step, ...` up to `end`. */
export function planStepped(start: number, end: number, step: number, includesEnd: boolean): RangePlan {
  const { exports, scratch, address } = core();
  exports.plan(address(0), start, end, step, includesEnd);
  return scratch(PLAN_SLOTS).slice(0, PLAN_SLOTS);
}

/** A binary that computes ranges. Only one that has `raise` can take a base. */
export type RangeBinary = Instance<Pick<Core, 'fill'> & { raise?(base: number, values: number, count: number): void }>;

/**
 * Puts `count` values of a range, wrapping at its end, in the scratch area after a plan's room at `slot`. They are valid
 * until the next call into the binary.
 */
export function rangeValues(
  { exports, scratch, address }: RangeBinary,
  { plan, base }: RangeSource,
  from: number,
  count: number,
  slot = 0,
): Float64Array {
  const values = slot + PLAN_SLOTS;
  const view = scratch(values + count);
  view.set(plan, slot);
  exports.fill(address(slot), from, count, address(values));
  if (base) exports.raise?.(base, address(values), count);
  return view.subarray(values, values + count);
}

/** Which of its values each axis has in one vector of the product of axes of these lengths. */
export function coordinatesAt(lengths: readonly number[], position: number): number[] {
  const coordinates: number[] = [];
  for (let dimension = lengths.length - 1, run = 1; dimension >= 0; run *= lengths[dimension--]) {
    coordinates[dimension] = core().exports.at(position, run, lengths[dimension]);
  }
  return coordinates;
}
