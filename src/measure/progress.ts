import type { Progress } from './definition.js';

/** Returns a function that describes progress, with the time left estimated from the pace since this call. */
export function trackProgress(total: number, doneAtStart = 0): (done: number) => Progress {
  const startMs = Date.now();
  return (done) => ({
    done,
    total,
    remainingMs: done > doneAtStart ? ((Date.now() - startMs) / (done - doneAtStart)) * (total - done) : null,
  });
}
