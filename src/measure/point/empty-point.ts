import type { Point } from '../../result/result.js';
import type { TaskSettings } from '../define/plan.js';

/** A point with no figures yet. */
export function emptyPoint(
  planned: Pick<Point, 'benchmark' | 'case' | 'params' | 'index'> & { settings?: TaskSettings },
): Point {
  const { baseline, rank, mode } = planned.settings ?? {};
  return {
    benchmark: planned.benchmark,
    case: planned.case,
    params: { ...planned.params },
    ...(baseline === planned.case && { baseline: true }),
    ...(rank === false && { ranked: false }),
    ...(mode && { mode }),
    index: planned.index,
    environment: 0,
    status: 'ok',
    calls: 0,
    wall: null,
    cpu: null,
    memory: null,
    outputs: [],
    metrics: {},
    warnings: [],
  };
}
