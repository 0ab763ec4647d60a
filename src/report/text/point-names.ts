import { describeValue } from '../../result/params.js';
import type { Point, Result } from '../../result/result.js';
import { seriesNames } from './series.js';

/**
 * Gives each point the single name by which other tools pair it across runs: `dedupe/set/n=10`, with the runtime last
 * where there are several. Parameters are sorted, so that reordering them renames nothing. A name that is
 * already taken gets `#2`, `#3` and so on.
 */
export function namePoints(result: Result): { name: string; point: Point }[] {
  const series = seriesNames(result);
  const several = new Set(series).size > 1;
  const uses = new Map<string, number>();
  return result.points.map((point) => {
    const params = Object.keys(point.params)
      .sort()
      .map((name) => `${name}=${describeValue(point.params[name])}`);
    const path = [point.benchmark, point.case, ...params, ...(several ? [series[point.environment]] : [])].join('/');
    let use = uses.get(path) ?? 0;
    let name = path;
    while (uses.has(name)) name = `${path}#${++use}`;
    uses.set(name, 1).set(path, Math.max(use, 1));
    return { name, point };
  });
}
