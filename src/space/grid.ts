import type { Params, ParamValue } from '../result/result.js';
import { coordinatesAt } from '../wasm/ranges.js';
import type { Range } from './range.js';

/** The values of one parameter. */
export type Axis = Range | readonly ParamValue[];

/** Every combination of some named parameters, by index. The last parameter moves fastest. */
export interface Grid {
  axes: readonly (readonly [name: string, axis: Axis])[];
  length: number;
  at(index: number): Params;
}

/** A grid that computes a combination when asked, so its size costs nothing. With no axis it has one combination. */
export function createGrid(axes: Grid['axes']): Grid {
  const lengths = axes.map(([, axis]) => axis.length);
  const length = lengths.reduce((product, count) => product * count, 1);
  if (length > Number.MAX_SAFE_INTEGER) throw new RangeError(`params make too many points (${length} combinations)`);
  return {
    axes,
    length,
    at(index) {
      const position = coordinatesAt(lengths, index);
      return Object.fromEntries(axes.map(([name, axis], i) => [name, plain(axis.at(position[i]) as ParamValue)]));
    },
  };
}

/** Engines hold a whole number from Wasm as a float, which would slow a loop that counts up to it. */
function plain(value: ParamValue): ParamValue {
  return typeof value === 'number' && (value | 0) === value ? value | 0 : value;
}
