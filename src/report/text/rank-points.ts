import { hasFewSamples, orderOf, ratioOf } from '../../analysis/ratio.js';
import { isContestant } from '../../result/contestant.js';
import { groupBy } from '../../result/group.js';
import { paramsKey } from '../../result/params.js';
import type { Point, Result } from '../../result/result.js';
import { isTimed, type Rank, type TimedPoint } from './rank.js';
import { seriesNames } from './series.js';

/** `others` are the points that it could not be told from, if its standing is `close`. */
function rankAgainst(point: TimedPoint, base: TimedPoint, standing: Rank['standing'], others = [base]): [Point, Rank] {
  const { estimate, interval } = ratioOf(point.wall, base.wall);
  const rank = { against: base.case, ratio: estimate, interval: point === base ? null : interval, standing };
  const areFew = standing === 'close' && [point, ...others].some(({ wall }) => hasFewSamples(wall));
  return [point, areFew ? { ...rank, fewSamples: true } : rank];
}

function againstFastest(timed: TimedPoint[], rivals: Point[]): [Point, Rank][] {
  if (timed.length < 2) return [];
  const best = timed.reduce((a, b) => (b.wall.estimate < a.wall.estimate ? b : a));
  const beaten = new Set<Point>(timed.filter(({ wall }) => orderOf(wall, best.wall) > 0));
  // A rival that was too quick for the clock is not beaten, so it leaves the contest open.
  const won = rivals.every((point) => point === best || beaten.has(point));
  const unbeaten = timed.filter((point) => !beaten.has(point));
  return timed.map((point) =>
    rankAgainst(
      point,
      best,
      beaten.has(point) ? 'slower' : won ? 'fastest' : 'close',
      point === best ? unbeaten : [best],
    ),
  );
}

/** Where the baseline has no time there are no ratios: ones against another case would pass for ones against it. */
function againstBaseline(timed: TimedPoint[]): [Point, Rank][] {
  const base = timed.find((point) => point.baseline);
  if (!base) return [];
  const standingOf = ({ wall }: TimedPoint) => (['faster', 'close', 'slower'] as const)[orderOf(wall, base.wall) + 1];
  return timed.map((point) => rankAgainst(point, base, point === base ? 'baseline' : standingOf(point)));
}

/**
 * Ranks each point among those of the same benchmark, parameters and runtime: against the benchmark's baseline, or
 * else the fastest. Points that failed, never did their work or have no rival get no rank.
 */
export function rankPoints(result: Result, { heedsBaseline = true } = {}): Map<Point, Rank> {
  const names = seriesNames(result);
  const based = new Set(
    result.points.flatMap(({ baseline, benchmark }) => (baseline && heedsBaseline ? benchmark : [])),
  );
  const contestOf = (point: Point) =>
    JSON.stringify([point.benchmark, names[point.environment]]) + paramsKey(point.params);
  const contestants = result.points.filter((point) => isContestant(point) && point.ranked !== false);
  return new Map(
    groupBy(contestants, contestOf).flatMap((rivals) => {
      const timed = rivals.filter(isTimed).filter(({ wall }) => wall.estimate > 0);
      return based.has(rivals[0].benchmark) ? againstBaseline(timed) : againstFastest(timed, rivals);
    }),
  );
}

/** Each point's rank, in the points' order: plain data, which a page can carry. */
export function ranksInOrder(result: Result, ranks = rankPoints(result)): (Rank | null)[] {
  return result.points.map((point) => ranks.get(point) ?? null);
}
