import { groupBy } from '../result/group.js';
import type { Point, Result } from '../result/result.js';
import { recheckOf, scaling, sliceKey, slicesOf } from './scaling.js';

/** The points on either side of a cliff. */
export interface CliffEdges {
  parameter: string;
  below: Point;
  above: Point;
}

/** The cliffs of a result that have been measured only once. */
export function uncheckedCliffs(result: Result): CliffEdges[] {
  const cliffsOf = new Map(groupBy(scaling(result).cliffs, sliceKey).map((own) => [sliceKey(own[0]), own]));
  return [...slicesOf(result, cliffsOf.size > 0 ? result.points : [])].flatMap(([slice, points]) =>
    (cliffsOf.get(sliceKey(slice)) ?? []).flatMap((cliff) => {
      const { parameter } = slice;
      const [below, above] = cliff.between.map(
        (size) => points.find((point) => point.case === cliff.case && point.params[parameter] === size) as Point,
      );
      return recheckOf(parameter, cliff.between[0], above) ? [] : [{ parameter, below, above }];
    }),
  );
}
