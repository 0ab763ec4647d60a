import { groupBy } from '../result/group.js';
import { paramsKey } from '../result/params.js';
import type { Point, Result, Wall } from '../result/result.js';
import { seriesNames } from './series.js';

/** How a point stands against its rivals. */
export interface Rank {
  /** Its time over the lowest time. */
  ratio: number;
  /** `close` where the intervals cannot tell it from the best of the others, or from the fastest. */
  standing: 'fastest' | 'close' | 'slower';
}

/** A point that succeeded and has a time. */
export type TimedPoint = Point & { wall: Wall };

/** Whether a point succeeded and has a time. */
export function isTimed(point: Point): point is TimedPoint {
  return point.status === 'ok' && point.wall !== null;
}

function isClearlyFaster(a: Wall, b: Wall): boolean {
  return a.interval !== null && b.interval !== null && a.interval[1] < b.interval[0];
}

/** Ranks each point among those of the same benchmark, parameters and runtime. Failed and lone points get no rank. */
export function rankPoints(result: Result): Map<Point, Rank> {
  const names = seriesNames(result);
  const ranks = new Map<Point, Rank>();
  const contestOf = (point: Point) =>
    JSON.stringify([point.benchmark, names[point.environment]]) + paramsKey(point.params);
  for (const rivals of groupBy(result.points, contestOf)) {
    const timed = rivals.filter(isTimed).filter(({ wall }) => wall.estimate > 0);
    if (timed.length < 2) continue;
    const best = timed.reduce((a, b) => (b.wall.estimate < a.wall.estimate ? b : a));
    const beaten = new Set<Point>(timed.filter(({ wall }) => isClearlyFaster(best.wall, wall)));
    // A rival that was too quick for the clock is not beaten, so it leaves the contest open.
    const won = rivals.every((point) => point === best || point.status !== 'ok' || beaten.has(point));
    for (const point of timed) {
      const standing = beaten.has(point) ? 'slower' : won ? 'fastest' : 'close';
      ranks.set(point, { ratio: point.wall.estimate / best.wall.estimate, standing });
    }
  }
  return ranks;
}

/** A ratio to three digits or so: `2.31×`. */
export function formatRatio(ratio: number): string {
  if (ratio >= 1e9 || ratio < 0.01) return `${ratio.toPrecision(2)}×`;
  return `${ratio.toFixed(ratio >= 99.95 ? 0 : ratio >= 9.995 ? 1 : 2)}×`;
}

/** A rank as it is printed: `fastest`, `2.31×` or `≈1.01×`. */
export function formatRank({ ratio, standing }: Rank): string {
  return standing === 'fastest' ? standing : `${standing === 'close' ? '≈' : ''}${formatRatio(ratio)}`;
}

/** Explains the `≈` sign, where a rank uses it. */
export function rankLegend(ranks: Map<Point, Rank>): string[] {
  const used = [...ranks.values()].some(({ standing }) => standing === 'close');
  return used ? ['≈ marks cases that are too close to call: their intervals overlap, or one has none.'] : [];
}
