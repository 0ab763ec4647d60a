import type { Point } from '../../result/result.js';

/** A point with no figures yet. */
export function emptyPoint(planned: Pick<Point, 'benchmark' | 'case' | 'params' | 'index'>): Point {
  return {
    benchmark: planned.benchmark,
    case: planned.case,
    params: { ...planned.params },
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
