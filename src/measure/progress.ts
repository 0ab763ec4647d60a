import { realTime } from '../host/real-time.js';
import type { Progress } from './define/definition.js';

/** Returns a function that describes progress, with the time left estimated from the pace since this call. */
export function trackProgress(total: number, doneAtStart = 0): (done: number, underway?: number) => Progress {
  const startMs = realTime.nowMs();
  return (done, underway = 0) => {
    const work = Math.min(done + underway, total);
    const remainingMs =
      work > doneAtStart ? ((realTime.nowMs() - startMs) / (work - doneAtStart)) * (total - work) : null;
    return { done, total, remainingMs };
  };
}
