import type { Point, Wall } from '../../result/result.js';

/** How a point stands against its rivals. */
export interface Rank {
  /** Its time over the lowest time. */
  ratio: number;
  /** `close` where the intervals cannot tell it from the best of the others, or from the fastest. */
  standing: 'fastest' | 'close' | 'slower';
}

/** A point that succeeded and has a time. */
export type TimedPoint = Point & { wall: Wall };

/** Whether a point succeeded and has a time. */
export function isTimed(point: Point): point is TimedPoint {
  return point.status === 'ok' && point.wall !== null;
}

/** A ratio to three digits or so: `2.31×`. */
export function formatRatio(ratio: number): string {
  if (ratio >= 1e9 || ratio < 0.01) return `${ratio.toPrecision(2)}×`;
  return `${ratio.toFixed(ratio >= 99.95 ? 0 : ratio >= 9.995 ? 1 : 2)}×`;
}

/** A rank as it is printed: `fastest`, `2.31×` or `≈1.01×`. */
export function formatRank({ ratio, standing }: Rank): string {
  return standing === 'fastest' ? standing : `${standing === 'close' ? '≈' : ''}${formatRatio(ratio)}`;
}

/** Explains the `≈` sign, where a rank uses it. */
export function rankLegend(ranks: Map<Point, Rank>): string[] {
  const used = [...ranks.values()].some(({ standing }) => standing === 'close');
  return used
    ? ['≈ marks cases that are too close to call: the interval of their ratio includes 1, or there is none.']
    : [];
}
