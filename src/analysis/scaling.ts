import { isContestant } from '../result/contestant.js';
import { groupBy } from '../result/group.js';
import { paramsKey } from '../result/params.js';
import type { Point, Recheck, Result, Wall } from '../result/result.js';
import type { SizedCost } from '../wasm/analysis.js';
import { differWidely, FLAT_EXPONENT, fitSeries, type SeriesFit } from './complexity.js';
import { type Curve, findCrossovers } from './crossovers.js';
import { doubtOf, isTrusted } from './evidence.js';
import type { Scaling, ScalingFit, Slice } from './scaling-types.js';

type Timed = Point & { wall: Wall };
type Quantity = ScalingFit['quantity'];

/** A point's cost at its size. */
type Row = SizedCost & { point: Timed };

/** Crossovers are sought between every two cases, which stops being readable, or quick, past this many. */
const MOST_RIVALS = 32;

/** Arrays and tables grow in steps, which leave allocation this far from its law. A reading may be off by this many bytes. */
const ALLOCATION_MARGIN = 0.25;
const ALLOCATION_BYTES = 16;

/** A cliff that was measured again stands if it is then surely this high. */
const LEAST_CONFIRMED = 1.2;

const COSTS: Record<Quantity, (point: Timed) => Omit<SizedCost, 'size'>> = {
  time: ({ wall, refined }) => ({ cost: wall.estimate / (refined?.drift || 1), margin: doubtOf(wall) }),
  allocated({ memory }) {
    // Less than a byte a call is no allocation, and has no law.
    const cost = Math.floor(memory?.allocated ?? 0);
    return { cost, margin: ALLOCATION_MARGIN + ALLOCATION_BYTES / cost };
  },
};

const hasTwoSizes = (rows: Row[]): boolean => new Set(rows.map(({ size }) => size)).size > 1;

/** The second measurement of a cliff, which the point above it keeps. */
export function recheckOf(parameter: string, low: number, above: Point): Recheck | undefined {
  return above.rechecks?.find((one) => one.parameter === parameter && one.against === low);
}

/** A fit's cliffs, each as high as a second measurement found it, without those that it refuted. Null where it could not tell. */
function confirmedCliffs({ cliffs, fitted }: SeriesFit, rows: Row[], parameter: string): SeriesFit['cliffs'] | null {
  const found = cliffs.map(({ between, factor }) => {
    const [below, above] = between.map((edge) => rows.findIndex(({ size }) => size === edge));
    const recheck = recheckOf(parameter, between[0], rows[above].point);
    if (!recheck) return [{ between, factor }];
    if (!recheck.interval || !recheck.ratio) return null;
    const lawRatio = fitted[above] / fitted[below] / factor;
    const [least, most] = recheck.interval.map((ratio) => ratio / lawRatio);
    if ((factor > 1 ? least : 1 / most) >= LEAST_CONFIRMED) return [{ between, factor: recheck.ratio / lawRatio }];
    return factor < least || factor > most ? [] : null;
  });
  return found.includes(null) ? null : found.flatMap((cliff) => cliff ?? []);
}

/** Fits the rows that can be trusted. Where those are too few, all of them give a fit that claims nothing. Only times, which come with their `parameter`, have cliffs. */
function fitRows(
  rows: Row[],
  parameter?: string,
): Pick<SeriesFit, 'cliffs'> & { fit: Omit<ScalingFit, keyof Slice | 'case' | 'quantity'> } {
  const trusted = rows.filter(({ point }) => isTrusted(point));
  if (!hasTwoSizes(trusted)) {
    const reason = 'too few sizes can be trusted';
    return { fit: { ...fitSeries(rows, false).fit, confident: false, reason, lastExponentMargin: null }, cliffs: [] };
  }
  const inPieces = fitSeries(trusted, true);
  const cliffs = parameter ? confirmedCliffs(inPieces, trusted, parameter) : [];
  // A law that needs a cliff cannot stand while that is in doubt.
  const { fit, lastExponentMargin } = cliffs ? inPieces : fitSeries(trusted, false);
  const isBorneOut = Math.abs(fit.lastExponent) < FLAT_EXPONENT || differWidely(trusted);
  const margin = cliffs && isBorneOut && Number.isFinite(lastExponentMargin) ? lastExponentMargin : null;
  return { fit: { ...fit, lastExponentMargin: margin }, cliffs: cliffs ?? [] };
}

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
        const costs = series.map((point) => ({ point, size: sizeOf(point), ...COSTS[quantity](point) }));
        const rows = costs.filter(({ size, cost }) => size > 0 && cost > 0);
        // Calls in flight are no size, and have a finding of their own.
        if (!hasTwoSizes(rows) || (slice.parameter === 'concurrency' && series[0].mode === 'concurrent')) continue;
        const { fit, cliffs } = fitRows(rows, quantity === 'time' ? slice.parameter : undefined);
        found.fits.push({ ...subject, quantity, ...fit });
        found.cliffs.push(...cliffs.map((cliff) => ({ ...subject, ...cliff })));
      }
      const walls = new Map(series.filter(isTrusted).map((point) => [sizeOf(point), point.wall]));
      curves.push({ case: series[0].case, walls });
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
