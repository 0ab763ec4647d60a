import type { ParamValue, Point, Result } from '../../result/result.js';
import { namesIn, own } from '../text/field-names.js';
import { namePoints } from '../text/point-names.js';
import { isTimed } from '../text/rank.js';
import { seriesNames } from '../text/series.js';

/** For each parameter that is not purely numeric, its values numbered from 0 in order of appearance. */
function numberLabels(points: Point[]): Map<string, Map<ParamValue | undefined, number>> {
  const axes = namesIn(points, 'params').map((name) => {
    const values = new Set(points.map(({ params }) => own(params, name)));
    return { name, values: [...values].filter((value) => value !== undefined) };
  });
  return new Map(
    axes
      .filter(({ values }) => values.some((value) => typeof value !== 'number'))
      .map(({ name, values }) => [name, new Map(values.map((value, i) => [value, i]))]),
  );
}

/**
 * A result as the JSON of benchmarking.h, whose `cpu_time_us` holds wall time. The format knows one function and only
 * numeric parameters; where a result has more, each entry also gets a `name`. Points without a time are left out.
 */
export function toBenchmarkingH(result: Result): string {
  const labels = numberLabels(result.points);
  const series = seriesNames(result);
  const functions = new Set(result.points.map((p) => JSON.stringify([p.benchmark, p.case, series[p.environment]])));
  const needsNames = functions.size > 1 || labels.size > 0;
  const entries = namePoints(result).flatMap(({ name, point }) => {
    if (!isTimed(point)) return [];
    return {
      ...(needsNames && { name }),
      params: Object.entries(point.params).map(([key, value]) => labels.get(key)?.get(value) ?? value),
      run_outputs: point.outputs,
      cpu_time_us: point.wall.estimate / 1000,
      cpu_core_time_us: point.cpu && point.cpu.estimate / 1000,
      max_mem_usage: point.memory?.peak ?? null,
    };
  });
  return `${JSON.stringify(entries, null, 2)}\n`;
}
