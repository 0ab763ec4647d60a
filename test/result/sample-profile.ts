import type { Point } from '../../src/result/result.js';
import { samplePoint } from './sample.js';

/** A point whose time is that of some functions, each `[name, 'file:line', selfNs]`. The first calls the others. */
export function profiledPoint(functions: [string, string | null, number][], changes: Partial<Point> = {}): Point {
  const wholeNs = functions.reduce((sum, [, , selfNs]) => sum + selfNs, 0);
  const rows = functions.map(([name, place, selfNs], i) => {
    const [file = null, line] = place?.split(':') ?? [];
    return { name, file, line: line ? Number(line) : null, selfNs, totalNs: i === 0 ? wholeNs : selfNs };
  });
  const dearest = rows.toSorted((a, b) => b.selfNs - a.selfNs);
  const tree = rows.map((row, i): [number, number, number] => [Math.min(i, 1), dearest.indexOf(row), row.totalNs]);
  return samplePoint('set', wholeNs, {
    profile: { functions: dearest, samples: 4000, tree, allocations: [] },
    ...changes,
  });
}
