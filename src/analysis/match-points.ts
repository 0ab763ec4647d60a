import { groupBy } from '../result/group.js';
import { paramsKey } from '../result/params.js';
import type { Point, Result, Wall } from '../result/result.js';

/** One point in two results. At least one of them has it. */
export interface Match {
  runtime: string;
  before?: Point;
  after?: Point;
}

/** A point's wall time, where it has one that a ratio can be made of. */
export function timeOf(point?: Point): Wall | null {
  return point?.status === 'ok' && point.wall && point.wall.estimate > 0 ? point.wall : null;
}

/** Pairs the points of two results by benchmark, case and parameters, in the current result's order. */
export function matchPoints(baseline: Result, current: Result): Match[] {
  // Two results of one runtime each are compared even where the runtimes differ.
  const byRuntime = [baseline, current].some(
    ({ environments }) => new Set(environments.map(({ runtime }) => runtime)).size > 1,
  );
  const entries = [current, baseline].flatMap((result, side) =>
    result.points.map((point) => ({ point, side, runtime: result.environments[point.environment].runtime })),
  );
  const groups = groupBy(entries, ({ point, runtime }) =>
    JSON.stringify([point.benchmark, point.case, paramsKey(point.params), byRuntime && runtime]),
  );
  // Each run of `--refine` adds sizes of its own, which were neither added to the benchmark nor removed from it.
  const compared = groups.filter((group) => group.length > 1 || !group[0].point.refined);
  return compared.flatMap((group) => {
    const [afters, befores] = [0, 1].map((side) => group.filter((entry) => entry.side === side));
    return Array.from({ length: Math.max(afters.length, befores.length) }, (_, i) => ({
      runtime: group[0].runtime,
      before: befores[i]?.point,
      after: afters[i]?.point,
    }));
  });
}
