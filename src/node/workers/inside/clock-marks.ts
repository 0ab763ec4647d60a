// Work of a known name at known times. Its samples show how a profiler's clock stands to the worker's.
import type { Span } from '../profile-steps.js';

/** Taken now, since a bench file may replace it. A definition's own clock is of no use beside a profiler's. */
export const nowMs = performance.now.bind(performance);

/** The marks on the clock differ in length, so that they fit the samples in one way only. */
const MARKS = 14;
const FIRST_MARK_MS = 1;
const MARK_GROWTH_MS = 0.13;

function spin(lengthMs: number): Span {
  const startMs = nowMs();
  let endMs = startMs;
  while (endMs - startMs < lengthMs) endMs = nowMs();
  return [startMs, endMs];
}

/** The marker: makes one mark. */
export function markClock(lengthMs: number): Span {
  return spin(lengthMs);
}

/** Makes a row of marks, some tens of milliseconds in all. */
export function firstMarks(): Span[] {
  return Array.from({ length: MARKS }, (_, i) => {
    spin(FIRST_MARK_MS);
    return markClock(FIRST_MARK_MS + i * MARK_GROWTH_MS);
  });
}
