// Where more calls in flight stop bringing more throughput.
import { groupBy } from '../result/group.js';
import type { Point, Result, Wall } from '../result/result.js';
import { isTrusted } from './evidence.js';
import { orderOf, ratioOf } from './ratio.js';
import { slicesOf } from './scaling.js';
import type { Slice } from './scaling-types.js';

/** A point with calls in flight. */
export type LoadedPoint = Point & { wall: Wall };

/** How one case's throughput goes along `concurrency`. */
export interface Saturation extends Slice {
  /** The points with the fewest and the most calls in flight. */
  first: LoadedPoint;
  last: LoadedPoint;
  /** The first point that no later one improves on; absent where throughput grows to the end. */
  knee?: LoadedPoint;
  /** Whether the last has surely less throughput than that. */
  falls: boolean;
}

/** Throughputs within this factor are one level. */
const LEVEL = 1.15;

/** How many calls were in flight. */
export const clientsOf = ({ params }: Point): number => params.concurrency as number;

/** The gain must be small, and surely under the square root of the one that no limit would give. */
function gainsNothing(point: LoadedPoint, later: LoadedPoint): boolean {
  const { estimate, interval } = ratioOf(point.wall, later.wall);
  return estimate < LEVEL && !!interval && interval[1] < Math.sqrt(clientsOf(later) / clientsOf(point));
}

const isSurelySlower = ({ wall }: LoadedPoint, other: LoadedPoint): boolean =>
  orderOf(wall, other.wall) > 0 && wall.estimate > LEVEL * other.wall.estimate;

/** One for each case whose times bear out either that throughput levels off, or that it does not. */
export function saturations(result: Result): Saturation[] {
  const loaded = result.points.filter((point): point is LoadedPoint => point.mode === 'concurrent' && isTrusted(point));
  const slices = [...slicesOf(result, loaded)].filter(([{ parameter }]) => parameter === 'concurrency');
  return slices.flatMap(([slice, points]) =>
    groupBy(points, (point) => point.case).flatMap((curve): Saturation[] => {
      curve.sort((a, b) => clientsOf(a) - clientsOf(b));
      const [first, last] = [curve[0], curve[curve.length - 1]];
      if (first === last) return [];
      const knee = curve.find(
        (point, i) => point !== last && curve.slice(i + 1).every((later) => gainsNothing(point, later)),
      );
      if (!knee && !isSurelySlower(curve[curve.length - 2], last)) return [];
      return [{ ...slice, first, last, knee, falls: !!knee && isSurelySlower(last, knee) }];
    }),
  );
}
