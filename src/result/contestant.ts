import type { Point } from './result.js';

/** Whether a point's time may be set against its rivals': one whose work was never done is no contestant. */
export function isContestant(point: Point): boolean {
  return point.status === 'ok' && !point.warnings.some(({ code }) => code === 'unconsumed');
}
