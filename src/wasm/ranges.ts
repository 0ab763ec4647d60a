import { type Core, core } from './core.js';
import type { Instance } from './instance.js';

/** How the core describes a range. The first number is the count of values. */
export type RangePlan = Float64Array;

/** The values along one axis: a planned range, whose values are exponents of `base` unless that is 0, or a list. */
export type AxisSource = { plan: RangePlan; base: number; length: number } | Float64Array;

export const PLAN_SLOTS = 5;

/** Plans `start, start + step, ...` up to `end`. */
export function planStepped(start: number, end: number, step: number, includesEnd: boolean): RangePlan {
  const { exports, scratch, address } = core();
  exports.plan(address(0), start, end, step, includesEnd);
  return scratch(PLAN_SLOTS).slice(0, PLAN_SLOTS);
}

/** A binary that computes ranges. Only one that has `raise` can take a base. */
export type RangeBinary = Instance<
  Pick<Core, 'fillRange'> & { raise?(base: number, values: number, count: number): void }
>;

/** Puts `count` values of an axis, wrapping at its end, in the scratch area after a plan's room at `slot`. */
export function stage(
  { exports, scratch, address }: RangeBinary,
  axis: AxisSource,
  from: number,
  count: number,
  slot: number,
): Float64Array {
  const values = slot + PLAN_SLOTS;
  const view = scratch(values + count);
  if (axis instanceof Float64Array) {
    for (let i = 0; i < count; i++) view[values + i] = axis[(from + i) % axis.length];
  } else {
    view.set(axis.plan, slot);
    exports.fillRange(address(slot), from, count, address(values));
    if (axis.base) exports.raise?.(axis.base, address(values), count);
  }
  return view;
}

/** Values `from` to `from + count` of an axis, valid until the next call into the binary. */
export function axisValues(binary: RangeBinary, axis: AxisSource, from: number, count: number): Float64Array {
  return stage(binary, axis, from, count, 0).subarray(PLAN_SLOTS, PLAN_SLOTS + count);
}

/** Which of its values each axis has in one vector of the product of axes of these lengths. */
export function coordinatesAt(lengths: readonly number[], position: number): number[] {
  const coordinates: number[] = [];
  for (let dimension = lengths.length - 1, run = 1; dimension >= 0; run *= lengths[dimension--]) {
    coordinates[dimension] = core().exports.coordinateAt(position, run, lengths[dimension]);
  }
  return coordinates;
}
