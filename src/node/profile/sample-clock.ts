// A profiler stamps its samples by a clock whose origin it does not tell. The worker runs a marker function at known
// times, and the offset is the one that puts most of the marker's samples inside those times.
import type { Span } from '../workers/profile-steps.js';

/** Finer than the marks' edges can tell. */
const STEP_MS = 0.01;

/** Enough to find the offset within a step, in some tens of milliseconds. */
const MOST_SAMPLES = 300;

/** Whether a time lies in one of some spans, which are in order and apart. */
export function isWithin(spans: Span[], timeMs: number): boolean {
  let [low, high] = [0, spans.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (spans[middle][1] < timeMs) low = middle + 1;
    else high = middle;
  }
  return low < spans.length && spans[low][0] <= timeMs;
}

/**
 * How far the profiler's clock is ahead of the worker's, given the marker's samples. Undefined where it has none.
 * The `first` marks bound it, and any `later` ones sharpen it.
 */
export function clockOffsetMs(markedMs: number[], first: Span[], later: Span[] = []): number | undefined {
  if (markedMs.length === 0) return undefined;
  const latestMs = markedMs[0] - first[0][0];
  const steps = (first[first.length - 1][1] - first[0][0]) / STEP_MS;
  const marks = [...first, ...later];
  const stride = Math.ceil(markedMs.length / MOST_SAMPLES);
  const tried = markedMs.filter((_, i) => i % stride === 0);
  let best = { hits: 0, first: 0, last: 0 };
  for (let step = 0; step <= steps; step++) {
    const hits = tried.filter((timeMs) => isWithin(marks, timeMs - latestMs + step * STEP_MS)).length;
    if (hits > best.hits) best = { hits, first: step, last: step };
    else if (hits === best.hits && step === best.last + 1) best.last = step;
  }
  return latestMs - ((best.first + best.last) / 2) * STEP_MS;
}
