import { isContestant } from '../result/contestant.js';
import { groupBy } from '../result/group.js';
import { paramsKey } from '../result/params.js';
import type { Point, Result, Wall } from '../result/result.js';
import { fitComplexity } from './complexity.js';
import { type Curve, findCrossovers } from './crossovers.js';
import type { Scaling, ScalingFit, Slice } from './types.js';

type Timed = Point & { wall: Wall };

/** Crossovers are sought between every two cases, which stops being readable, or quick, past this many. */
const MOST_RIVALS = 32;

/** Fits time and allocation for each case along each numeric parameter, and finds where cases cross over. */
export function scaling(result: Result): Scaling {
  const found: Scaling = { fits: [], crossovers: [] };
  for (const [slice, points] of slices(result)) {
    const sizeOf = (point: Point): number => point.params[slice.parameter] as number;
    const curves: Curve[] = [];
    for (const series of groupBy(points, (point) => point.case)) {
      series.sort((a, b) => sizeOf(a) - sizeOf(b));
      found.fits.push(...fitSeries(slice, series, sizeOf));
      curves.push({ case: series[0].case, walls: new Map(series.map((point) => [sizeOf(point), point.wall])) });
    }
    if (curves.length > MOST_RIVALS || points[0].ranked === false) continue;
    curves.forEach((curve, i) => {
      for (const other of curves.slice(i + 1)) found.crossovers.push(...findCrossovers(slice, curve, other));
    });
  }
  return found;
}

function* slices({ points, environments }: Result): Generator<[Slice, Timed[]]> {
  const runtimeOf = (point: Point): string => environments[point.environment].runtime;
  const timed = points.filter((point): point is Timed => isContestant(point) && (point.wall?.estimate ?? 0) > 0);
  for (const sweep of groupBy(timed, (point) => JSON.stringify([point.benchmark, runtimeOf(point)]))) {
    for (const parameter of new Set(sweep.flatMap((point) => Object.keys(point.params)))) {
      const others = ({ params: { [parameter]: _, ...rest } }: Point): Point['params'] => rest;
      const numeric = sweep.filter((point) => typeof point.params[parameter] === 'number');
      for (const group of groupBy(numeric, (point) => paramsKey(others(point)))) {
        const [first] = group;
        yield [{ benchmark: first.benchmark, runtime: runtimeOf(first), parameter, params: others(first) }, group];
      }
    }
  }
}

function* fitSeries(slice: Slice, series: Timed[], sizeOf: (point: Point) => number): Generator<ScalingFit> {
  const quantities = {
    time: (point: Timed) => point.wall.estimate,
    // Less than a byte a call is no allocation, and has no law.
    allocated: (point: Timed) => Math.floor(point.memory?.allocated ?? 0),
  };
  for (const quantity of ['time', 'allocated'] as const) {
    const usable = series.filter((point) => sizeOf(point) > 0 && quantities[quantity](point) > 0);
    if (new Set(usable.map(sizeOf)).size < 2) continue;
    const fit = fitComplexity(usable.map(sizeOf), usable.map(quantities[quantity]));
    yield { ...slice, case: series[0].case, quantity, ...fit };
  }
}
