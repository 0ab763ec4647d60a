import { isContestant, orderOf } from '../../analysis/ratio.js';
import { groupBy } from '../../result/group.js';
import { paramsKey } from '../../result/params.js';
import type { Point, Result } from '../../result/result.js';
import { isTimed, type Rank } from './rank.js';
import { seriesNames } from './series.js';

/** Ranks each point among those of the same benchmark, parameters and runtime. Failed and lone points get no rank. */
export function rankPoints(result: Result): Map<Point, Rank> {
  const names = seriesNames(result);
  const ranks = new Map<Point, Rank>();
  const contestOf = (point: Point) =>
    JSON.stringify([point.benchmark, names[point.environment]]) + paramsKey(point.params);
  for (const rivals of groupBy(result.points.filter(isContestant), contestOf)) {
    const timed = rivals.filter(isTimed).filter(({ wall }) => wall.estimate > 0);
    if (timed.length < 2) continue;
    const best = timed.reduce((a, b) => (b.wall.estimate < a.wall.estimate ? b : a));
    const beaten = new Set<Point>(timed.filter(({ wall }) => orderOf(wall, best.wall) > 0));
    // A rival that was too quick for the clock is not beaten, so it leaves the contest open.
    const won = rivals.every((point) => point === best || beaten.has(point));
    for (const point of timed) {
      const standing = beaten.has(point) ? 'slower' : won ? 'fastest' : 'close';
      ranks.set(point, { ratio: point.wall.estimate / best.wall.estimate, standing });
    }
  }
  return ranks;
}

/** Each point's rank, in the points' order: plain data, which a page can carry. */
export function ranksInOrder(result: Result): (Rank | null)[] {
  const ranks = rankPoints(result);
  return result.points.map((point) => ranks.get(point) ?? null);
}
