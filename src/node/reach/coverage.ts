// V8's block coverage, as the inspector gives it. Each reading has what ran since the last.
import type { Stretch } from './changes.js';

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

/** V8 makes these of a class's fields, with a range that takes in whatever lies between them. */
const INITIALIZER = /^<\w+_initializer>$/;

/** Whether any part of some stretches ran. */
export function ranAny(functions: FunctionCoverage[], stretches: Stretch[]): boolean {
  if (stretches.length === 0) return false;
  const ranges = functions.flatMap(({ functionName, ranges }) =>
    INITIALIZER.test(functionName) ? ranges.filter(({ count }) => count > 0) : ranges,
  );
  const ran = new Uint8Array(ranges.reduce((most, { endOffset }) => Math.max(most, endOffset), 0));
  for (const { startOffset, endOffset, count } of ranges) ran.fill(count > 0 ? 1 : 0, startOffset, endOffset);
  return stretches.some((stretch) => ran.subarray(...stretch).includes(1));
}
