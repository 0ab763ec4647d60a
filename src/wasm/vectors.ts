import { VECTORS_TEXT } from './binaries.generated.js';
import type { Core } from './core.js';
import { type Instance, instantiate } from './instance.js';
import { type AxisSource, PLAN_SLOTS, type RangePlan, rangeValues } from './ranges.js';

/** The exports of assembly/range/index.ts. */
interface Vectors extends Pick<Core, 'fill' | 'at'> {
  planSpaced(plan: number, start: number, stop: number, count: number): void;
  raise(base: number, values: number, count: number): void;
  spreadAxis(
    values: number,
    valueCount: number,
    position: number,
    run: number,
    column: number,
    dimensions: number,
    count: number,
  ): void;
}

let instance: Instance<Vectors> | undefined;

/** The binary for products, powers and even spacing, which an app that uses none of them does not ship. */
export function vectors(): Instance<Vectors> {
  instance ??= instantiate(VECTORS_TEXT);
  return instance;
}

/** Plans `count` evenly spaced values. */
export function planSpaced(start: number, stop: number, count: number): RangePlan {
  const { exports, scratch, address } = vectors();
  exports.planSpaced(address(0), start, stop, count);
  return scratch(PLAN_SLOTS).slice(0, PLAN_SLOTS);
}

/** Vectors `from` to `from + count` of the axes' product, end to end, valid until the next call into this binary. */
export function productVectors(axes: readonly AxisSource[], from: number, count: number): Float64Array {
  const { exports, scratch, address } = vectors();
  const size = count * axes.length;
  const view = scratch(size + PLAN_SLOTS + count + 1);
  for (let dimension = axes.length - 1, run = 1; dimension >= 0; dimension--) {
    const axis = axes[dimension];
    const needed = Math.min(axis.length, Math.ceil((count - 1) / run) + 1);
    const first = exports.at(from, run, axis.length);
    if (axis instanceof Float64Array)
      for (let i = 0; i < needed; i++) view[size + PLAN_SLOTS + i] = axis[(first + i) % axis.length];
    else rangeValues(vectors(), axis, first, needed, size);
    exports.spreadAxis(address(size + PLAN_SLOTS), needed, from, run, address(dimension), axes.length, count);
    run *= axis.length;
  }
  return view.subarray(0, size);
}
