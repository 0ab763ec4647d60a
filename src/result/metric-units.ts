/** Gives each metric one unit in all the points of a result. */
import { groupBy } from './group.js';
import type { Point } from './result.js';
import { commonUnit, listUnits, rescale } from './unit-scales.js';

/** The unit of a point's metric; empty where it has none. */
export function unitOf({ units = {} }: Pick<Point, 'units'>, name: string): string {
  return Object.hasOwn(units, name) ? units[name] : '';
}

/**
 * The points, with each metric converted to the smallest of its units. Where the points of one benchmark have units
 * that do not convert, they keep them and get a warning. A point that needs no change is returned as it is.
 */
export function alignUnits(points: readonly Point[]): Point[] {
  const aligned = [...points];
  for (const name of new Set(points.flatMap(({ units }) => Object.keys(units ?? {})))) {
    const having = [...points.keys()].filter((i) => Object.hasOwn(points[i].metrics, name));
    // A point without `units` may have lost a `k` on the way, so it is not taken for a plain number.
    const convert = (indexes: number[]): boolean => {
      const known = indexes.filter((i) => aligned[i].units);
      const common = commonUnit(known.map((i) => unitOf(aligned[i], name)));
      if (!common) return known.length === 0;
      for (const i of known) {
        aligned[i] = converted(aligned[i], name, common.unit, common.factors.get(unitOf(aligned[i], name)) ?? 1);
      }
      return true;
    };
    const allConvert = convert(having);
    for (const rivals of groupBy(having, (i) => points[i].benchmark)) {
      const isConverted = allConvert || convert(rivals);
      const units = new Set(rivals.map((i) => unitOf(aligned[i], name)));
      if (units.size < 2) continue;
      const message = isConverted
        ? `The metric "${name}" was saved without its unit here, while other points have it in ${listUnits([...units].filter(Boolean))}: measure this point again.`
        : `The metric "${name}" comes in ${listUnits(units)}, which do not convert: do not compare it between these points.`;
      for (const i of rivals) if (!isConverted || !aligned[i].units) aligned[i] = warned(aligned[i], message);
    }
  }
  return aligned;
}

function converted(point: Point, name: string, unit: string, factor: number): Point {
  if (unitOf(point, name) === unit) return point;
  const units = Object.entries({ ...point.units, [name]: unit }).filter(([, text]) => text !== '');
  const metrics = { ...point.metrics, [name]: rescale(point.metrics[name], factor) };
  return { ...point, metrics, units: Object.fromEntries(units) };
}

function warned(point: Point, message: string): Point {
  if (point.warnings.some((warning) => warning.message === message)) return point;
  return { ...point, warnings: [...point.warnings, { code: 'mixed-units', message }] };
}
