import type { Wall } from '../result/result.js';
import { sequentialRatio } from '../wasm/analysis.js';
import { isBeyondLuck } from './ratio.js';
import type { Verdict } from './types.js';

/** What the times of one point, before and after, come to. */
export interface Judgement {
  ratio: number;
  interval: [number, number] | null;
  verdict: Verdict;
}

/** What one pair of processes found of a point. */
export interface Pair {
  /** The new side's time over the baseline's. */
  ratio: number;
  /** How sure the pair is of that, as a relative half-width; 0 where it cannot tell. */
  margin: number;
}

/** A wall time whose processes each took turns with one of the other side. */
export interface PairedWall extends Wall {
  /** The margin of each pair's ratio. Without them, all pairs count alike. */
  pairMargins?: number[];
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

/** Whether a time is that of one call, or one batch, which shows nothing of its own error. */
export function isSingle({ interval, processes = [] }: Wall): boolean {
  return !interval && processes.length < 2;
}

/** Judges two times of which one at least is a single sample. Only a change that luck cannot make is a verdict. */
export function judgeSingles(before: Wall, after: Wall, threshold: number): Judgement {
  const ratio = after.estimate / before.estimate;
  const isSure =
    Math.max(ratio, 1 / ratio) > 1 + threshold && (isBeyondLuck(after, before) || isBeyondLuck(before, after));
  return { ratio, interval: null, verdict: !isSure ? 'unresolved' : ratio > 1 ? 'slower' : 'faster' };
}

/** Judges one of `points` points by its pairs of processes so far. It may be asked again after every pair. */
export function judgePairs(pairs: readonly Pair[], points: number, threshold: number): Judgement {
  const [ratios, margins] = [pairs.map(({ ratio }) => ratio), pairs.map(({ margin }) => margin)];
  return judgeRatio(sequentialRatio(ratios, margins, points), threshold);
}

/** The pairs that two sides' processes make. */
export function pairsOf(before: Wall, after: PairedWall): Pair[] {
  const [beforeNs, afterNs] = [before, after].map((wall) => wall.processes ?? [wall.estimate]);
  return afterNs
    .slice(0, beforeNs.length)
    .map((ns, i) => ({ ratio: ns / beforeNs[i], margin: after.pairMargins?.[i] ?? 0 }));
}
