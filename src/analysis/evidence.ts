// Which points a finding may rest on, and how far each may be off.
import { isContestant } from '../result/contestant.js';
import type { Point, Wall, Warning } from '../result/result.js';
import { marginOf } from '../stats/estimate.js';
import { luckMargin } from './ratio.js';

/** The warnings that put a time in doubt. The others are about a point's outputs, memory or profile. */
const TIME_WARNINGS = ['cold', 'imprecise', 'unsteady', 'coarse-clock', 'optimized-away'];

/**
 * A wider interval is no evidence, warned of or not. It comes where one slow call, such as one that waited for the
 * compiler, makes most of a mean. Being symmetric on logarithms, it then no longer reaches down to the other calls.
 */
const WIDEST_MARGIN = 1;

/** A single sample is no evidence where it may be off by a factor of three. */
const WIDEST_LUCK = 2;

/** The relative half-width of a time's interval. It is the one for a rerun, since a sweep's sizes need not have taken turns. */
export function doubtOf(wall: Wall): number {
  return wall.interval ? marginOf(wall) : luckMargin(wall.estimate);
}

/** To miss a precision that the user chose is no fault of the time, whose interval says how good it is. */
const isDoubt = ({ code, message }: Warning): boolean =>
  TIME_WARNINGS.includes(code) && !message.includes('short of the precision asked for');

/** Whether a law, a cliff or a crossover may rest on a point's time. */
export function isTrusted(point: Point): boolean {
  const { wall, warnings } = point;
  if (!wall || !(wall.estimate > 0) || !isContestant(point)) return false;
  return doubtOf(wall) <= (wall.interval ? WIDEST_MARGIN : WIDEST_LUCK) && !warnings.some(isDoubt);
}
