import type { Wall } from '../result/result.js';
import { crossingAt } from '../wasm/analysis.js';
import type { Crossover, Slice } from './types.js';

/** One case's wall times, by the parameter's value in ascending order. */
export interface Curve {
  case: string;
  walls: Map<number, Wall>;
}

/** -1 where `a` is surely faster, 1 where it is surely slower, and 0 where the intervals do not say. */
function order(a: Wall, b: Wall): number {
  if (!a.interval || !b.interval) return 0;
  return a.interval[1] < b.interval[0] ? -1 : Number(a.interval[0] > b.interval[1]);
}

/** The places where one of two cases is surely faster below and surely slower above. */
export function findCrossovers(slice: Slice, first: Curve, second: Curve): Crossover[] {
  const crossovers: Crossover[] = [];
  let last: { size: number; ratio: number; side: number } | undefined;
  for (const [size, wall] of first.walls) {
    const other = second.walls.get(size);
    const side = other ? order(wall, other) : 0;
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
