// V8's block coverage, as the inspector gives it. Each reading has what ran since the last.
import type { Change, Stretch } from './changes.js';

/** A function, with its own range first and then its blocks. Inner ones come after those that hold them. */
export interface FunctionCoverage {
  functionName: string;
  ranges: { startOffset: number; endOffset: number; count: number }[];
}

/** A script in which something ran. */
export interface ScriptCoverage {
  scriptId: string;
  url: string;
  functions: FunctionCoverage[];
}

/**
 * V8 makes these of a class's fields, with a range that takes in whatever lies between them. They are passed over, so a
 * field counts as run where its class is defined.
 */
const INITIALIZER = /^<\w+_initializer>$/;

/** V8 leaves out many functions that did not run, so the ranges of those around a change's own say nothing of it. */
function ran(functions: FunctionCoverage[], [start, end]: Stretch, [from, to]: Stretch): boolean {
  const ranges = functions
    .filter(
      ({ functionName, ranges: [{ endOffset }] }) =>
        endOffset > from && endOffset <= to && !INITIALIZER.test(functionName),
    )
    .flatMap((inner) => inner.ranges);
  const last = ranges.reduce((most, { endOffset }) => Math.max(most, endOffset), 0);
  const passed = new Uint8Array(Math.max(Math.min(end, last) - start, 0));
  for (const { startOffset, endOffset, count } of ranges)
    passed.fill(count > 0 ? 1 : 0, Math.max(startOffset - start, 0), Math.max(endOffset - start, 0));
  return passed.includes(1);
}

/** Whether any part of some changes ran. With `byFunction`, any part of the functions that they are in. */
export function ranAny(functions: FunctionCoverage[], changes: Change[], byFunction = false): boolean {
  return changes.some(({ own, scope, named }) => {
    const whole = named?.scope ?? scope;
    return byFunction ? ran(functions, whole, whole) : ran(functions, own, scope);
  });
}
