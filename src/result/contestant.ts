import type { Point } from './result.js';

/** The warnings that say that a function's work is not in its time. */
const WORK_UNDONE = ['unconsumed', 'pending', 'output-changed'];

/** Whether a point's time may be set against its rivals': one whose work was never done is no contestant. */
export function isContestant(point: Point): boolean {
  return point.status === 'ok' && !point.warnings.some(({ code }) => WORK_UNDONE.includes(code));
}
