import { emptyPoint } from '../../src/measure/point/empty-point.js';
import { createResult } from '../../src/result/result.js';
import { wallOf } from '../../src/stats/estimate.js';

export function point(name, params, costNs, { margin = 0.01, processes, ...rest } = {}) {
  const wall = { ...wallOf([costNs], { costNs, margin }), ...(processes && { processes }) };
  return { ...emptyPoint({ benchmark: 'b', case: name, params }), calls: 1, wall, ...rest };
}

export function result(points, environment = {}) {
  const machine = { runtime: 'node', version: '20', os: 'linux', cpu: 'A', cores: 2, missing: {} };
  return createResult([{ ...machine, ...environment }], points, true);
}
