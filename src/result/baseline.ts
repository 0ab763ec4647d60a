import type { Point, Result } from './result.js';

/** A copy of a result whose ratios are against one case, in every benchmark that has it. Others stay as they are. */
export function withBaseline(result: Result, name: string): Result {
  const affected = new Set(result.points.filter((point) => point.case === name).map(({ benchmark }) => benchmark));
  const points = result.points.map((point): Point => {
    if (!affected.has(point.benchmark)) return point;
    const { baseline: _baseline, ranked: _ranked, ...rest } = point;
    return point.case === name ? { ...rest, baseline: true } : rest;
  });
  return { ...result, points };
}

/** A copy of a result in which no case is set against another. */
export function withoutRanks(result: Result): Result {
  return { ...result, points: result.points.map(({ baseline: _, ...point }) => ({ ...point, ranked: false })) };
}
