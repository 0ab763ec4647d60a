import { sequentialRatio } from '../wasm/analysis.js';
import type { Verdict } from './types.js';

/** What the times of one point, before and after, come to. */
export interface Judgement {
  ratio: number;
  interval: [number, number] | null;
  verdict: Verdict;
}

/** The sequential test keeps its error rates up to this many pairs of processes. */
export const MOST_PAIRS = 40;

/**
 * A change must be both past the threshold and beyond chance. `same` is within it, as far as was measured.
 * `factor` makes the interval that holds for all points together, and `ownFactor` that for this point alone.
 */
export function judgeRatio([ratio, factor, ownFactor]: Float64Array, threshold: number): Judgement {
  const change = Math.max(ratio, 1 / ratio);
  const interval: Judgement['interval'] = factor >= 1 ? [ratio / factor, ratio * factor] : null;
  if (change > 1 + threshold && change > factor) return { ratio, interval, verdict: ratio > 1 ? 'slower' : 'faster' };
  return { ratio, interval, verdict: change * ownFactor <= 1 + threshold ? 'same' : 'unresolved' };
}

/** Judges one of `points` points by its pairs of processes so far. It may be asked again after every pair. */
export function judgePairs(
  beforeNs: readonly number[],
  afterNs: readonly number[],
  points: number,
  threshold: number,
): Judgement {
  return judgeRatio(sequentialRatio(beforeNs, afterNs, points), threshold);
}
