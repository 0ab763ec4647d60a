import { timeoutError } from '../../measure/point/wording.js';
import type { Point, PointError } from '../../result/result.js';
import { refusal } from '../load/errors/locate.js';
import type { WorkerLost } from '../workers/remote-executor.js';
import type { BenchPoint } from './catalogue.js';
import { FLAGS } from './wording.js';
import { programsOf } from './worker-group.js';

/** What a lost worker means. */
export type Diagnosis =
  | { type: 'stopped' }
  /** It never came to a point, so the bench file's top level is at fault. `refusal` says so to the user. */
  | { type: 'unloadable'; message: string; refusal: Error }
  /** No point can be blamed. `marksAll` says that the page's last mark may not have been its culprit's. */
  | { type: 'unexplained'; message: string; marksAll: boolean }
  /** A `stray` error may have been left behind by another point than the one that was running. */
  | { type: 'culprit'; point: BenchPoint; status: Point['status']; error: PointError; stray: boolean };

/** Finds who is to blame for a lost worker, among the points that were still to be measured. */
export function diagnose(
  { response }: WorkerLost,
  points: BenchPoint[],
  isDue: (point: BenchPoint) => boolean,
): Diagnosis {
  const programs = programsOf(points);
  if (response.type === 'refused') {
    const refused = refusal(programs, response.error);
    if (response.error.phase === 'measure') throw refused;
    return { type: 'unloadable', message: response.error.message, refusal: refused };
  }
  if (response.type !== 'hung' && response.type !== 'died') return { type: 'stopped' };
  const { mark } = response;
  const point = points.find(({ index }) => index === mark?.index);
  const cause =
    response.type === 'hung' ? timeoutError('call', (point ?? points[0]).settings.timeoutMs, FLAGS) : response.error;
  const { message } = cause;
  if (!mark) {
    return {
      type: 'unloadable',
      message,
      refusal: refusal(programs, { ...cause, message: `before its first point: ${message}` }),
    };
  }
  if (!mark.exact || !point || !isDue(point)) return { type: 'unexplained', message, marksAll: !mark.exact };
  const [status, stray] =
    response.type === 'hung' ? (['timeout', false] as const) : (['error', response.stray] as const);
  return { type: 'culprit', point, status, error: { ...cause, phase: mark.phase }, stray };
}
