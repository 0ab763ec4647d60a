import { isContestant } from '../result/contestant.js';
import { groupBy } from '../result/group.js';
import { paramsKey } from '../result/params.js';
import type { Point, Result, Wall } from '../result/result.js';
import { isInDoubt, marginOf, ratioMarginOf } from '../stats/estimate.js';
import type { SizedCost } from '../wasm/analysis.js';
import { fitSeries } from './complexity.js';
import { type Curve, findCrossovers } from './crossovers.js';
import type { Scaling, Slice } from './scaling-types.js';

type Timed = Point & { wall: Wall };

/** Crossovers are sought between every two cases, which stops being readable, or quick, past this many. */
const MOST_RIVALS = 32;

const COSTS: Record<'time' | 'allocated', (point: Timed) => Omit<SizedCost, 'size'>> = {
  time: ({ wall, refined, sharedCore }) => ({
    cost: wall.estimate / (refined?.drift || 1),
    margin: isInDoubt({ sharedCore }) ? marginOf(wall) : ratioMarginOf(wall),
  }),
  // Less than a byte a call is no allocation, and has no law.
  allocated: ({ memory }) => ({ cost: Math.floor(memory?.allocated ?? 0), margin: Number.NaN }),
};

/** Fits time and allocation for each case along each numeric parameter, and finds cliffs and crossovers. */
export function scaling(result: Result): Scaling {
  const found: Scaling = { fits: [], crossovers: [], cliffs: [] };
  const timed = result.points.filter((point): point is Timed => isContestant(point) && (point.wall?.estimate ?? 0) > 0);
  for (const [slice, points] of slicesOf(result, timed)) {
    const sizeOf = (point: Point): number => point.params[slice.parameter] as number;
    const curves: Curve[] = [];
    for (const series of groupBy(points, (point) => point.case)) {
      series.sort((a, b) => sizeOf(a) - sizeOf(b));
      const subject = { ...slice, case: series[0].case };
      for (const quantity of ['time', 'allocated'] as const) {
        const costs = series.map((point) => ({ size: sizeOf(point), ...COSTS[quantity](point) }));
        const usable = costs.filter(({ size, cost }) => size > 0 && cost > 0);
        if (new Set(usable.map(({ size }) => size)).size < 2) continue;
        const { fit, cliffs } = fitSeries(usable, true);
        found.fits.push({ ...subject, quantity, ...fit });
        if (quantity === 'time') found.cliffs.push(...cliffs.map((cliff) => ({ ...subject, ...cliff })));
      }
      curves.push({ case: series[0].case, walls: new Map(series.map((point) => [sizeOf(point), point.wall])) });
    }
    if (curves.length > MOST_RIVALS || points[0].ranked === false) continue;
    curves.forEach((curve, i) => {
      for (const other of curves.slice(i + 1)) found.crossovers.push(...findCrossovers(slice, curve, other));
    });
  }
  return found;
}

/** What tells one slice from another. */
export function sliceKey({ benchmark, runtime, parameter, params }: Slice): string {
  return JSON.stringify([benchmark, runtime, parameter, paramsKey(params)]);
}

/** Some points of a result along each numeric parameter. One that was added along a parameter counts for that alone. */
export function* slicesOf<P extends Point>({ environments }: Result, points: P[]): Generator<[Slice, P[]]> {
  const runtimeOf = (point: Point): string => environments[point.environment].runtime;
  for (const sweep of groupBy(points, (point) => JSON.stringify([point.benchmark, runtimeOf(point)]))) {
    for (const parameter of new Set(sweep.flatMap((point) => Object.keys(point.params)))) {
      const others = ({ params: { [parameter]: _, ...rest } }: Point): Point['params'] => rest;
      const numeric = sweep.filter(
        ({ params, refined }) =>
          typeof params[parameter] === 'number' && (refined?.parameter ?? parameter) === parameter,
      );
      for (const group of groupBy(numeric, (point) => paramsKey(others(point)))) {
        const [first] = group;
        yield [{ benchmark: first.benchmark, runtime: runtimeOf(first), parameter, params: others(first) }, group];
      }
    }
  }
}
