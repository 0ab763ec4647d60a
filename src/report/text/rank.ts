import type { Point, Wall } from '../../result/result.js';
import { formatMargin } from './figures.js';

/** How a point stands against its rivals. Plain data, so that a saved page can carry it. */
export interface Rank {
  /** The case that it is set against: the baseline, or else the one with the lowest time. */
  against: string;
  /** Its time over that case's. */
  ratio: number;
  /** The ratio's 95% interval; null for that case itself, and where either time has none. */
  interval: [number, number] | null;
  /** `close` where the interval cannot tell it from that case, or the lowest time from the best of the others. */
  standing: 'baseline' | 'fastest' | 'faster' | 'close' | 'slower';
  /** Present where it is `close` only for want of samples. */
  fewSamples?: true;
}

/** A point that succeeded and has a time. */
export type TimedPoint = Point & { wall: Wall };

/** Whether a point succeeded and has a time. */
export function isTimed(point: Point): point is TimedPoint {
  return point.status === 'ok' && point.wall !== null;
}

/** A ratio to three digits or so: `2.31×`. */
export function formatRatio(ratio: number): string {
  if (ratio >= 1e9 || ratio < 0.0995) return `${ratio.toPrecision(2)}×`;
  return `${ratio.toFixed(ratio >= 99.95 ? 0 : ratio >= 9.995 ? 1 : 2)}×`;
}

/** A rank as it is printed: `fastest`, `baseline`, `2.31×`, `≈1.01×` or `?1.50×`. */
export function formatRank({ ratio, standing, fewSamples }: Rank): string {
  if (standing === 'fastest' || standing === 'baseline') return standing;
  return `${fewSamples ? '?' : standing === 'close' ? '≈' : ''}${formatRatio(ratio)}`;
}

/** The longer arm of a ratio's interval: `±1.4%`. Empty where there is none. */
export function rankMargin(rank: Rank | undefined): string {
  return rank ? formatMargin(rank.ratio, rank.interval) : '';
}

/** A rank in full: `2.31× ±1.4% the time of set`. */
export function describeRank(rank: Rank): string {
  const text = formatRank(rank);
  return text === rank.standing ? text : `${`${text} ${rankMargin(rank)}`.trimEnd()} the time of ${rank.against}`;
}

/** Whether a rank is good news, which reports highlight. */
export function isAhead(rank: Rank | undefined): boolean {
  return rank?.standing === 'fastest' || rank?.standing === 'faster';
}

/** Explains the signs that some ranks use. */
export function rankLegend(ranks: Map<Point, Rank>): string[] {
  const open = [...ranks.values()].filter(({ standing }) => standing === 'close');
  return [
    open.some(({ fewSamples }) => !fewSamples) &&
      '≈ marks cases that are too close to call: the interval of their ratio includes 1.',
    open.some(({ fewSamples }) => fewSamples) &&
      '? marks cases with too few samples to rank: give them more runs or more time.',
  ].filter((line) => line !== false);
}
