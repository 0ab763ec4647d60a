import type { Wall } from '../result/result.js';
import { crossingAt } from '../wasm/analysis.js';
import { orderOf } from './ratio.js';
import type { Crossover, Slice } from './scaling-types.js';

/** One case's wall times, by the parameter's value in ascending order. */
export interface Curve {
  case: string;
  walls: Map<number, Wall>;
}

/** The places where one of two cases is surely faster below and surely slower above. */
export function findCrossovers(slice: Slice, first: Curve, second: Curve): Crossover[] {
  const crossovers: Crossover[] = [];
  let last: { size: number; ratio: number; side: number } | undefined;
  for (const [size, wall] of first.walls) {
    const other = second.walls.get(size);
    const side = other ? orderOf(wall, other) : 0;
    if (!other || side === 0) continue;
    const ratio = wall.estimate / other.estimate;
    if (last && last.side !== side) {
      const [below, above] = side > 0 ? [first.case, second.case] : [second.case, first.case];
      const at = crossingAt(last.size, last.ratio, size, ratio);
      crossovers.push({ ...slice, below, above, at, between: [last.size, size] });
    }
    last = { size, ratio, side };
  }
  return crossovers;
}
