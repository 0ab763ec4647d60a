// A profiler stamps its samples by a clock whose origin it does not tell. The worker runs a marker function at known
// times, and the offset is the one that puts most of the marker's samples inside those times.
import type { Span } from '../workers/profile-steps.js';

/** The search goes in steps of a fraction of the shortest mark, and then in finer ones than the marks can tell. */
const STEP_MS = 0.08;
const FINE_STEP_MS = 0.01;

/** Enough to find the offset within a fine step, in some tens of milliseconds. */
const MOST_SAMPLES = 200;

/** At the true offset all the marker's samples fit, but for those at its very edges. At another, far fewer do. */
const LEAST_FITTING_SHARE = 0.9;
const FEWEST_SAMPLES = 30;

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

/** The middle of the first stretch of offsets that have the most hits. */
function bestOffset(hitsAt: (offsetMs: number) => number, fromMs: number, toMs: number, stepMs: number): number {
  let best = { hits: -1, first: 0, last: 0 };
  for (let step = 0; toMs - step * stepMs >= fromMs; step++) {
    const hits = hitsAt(toMs - step * stepMs);
    if (hits > best.hits) best = { hits, first: step, last: step };
    else if (hits === best.hits && step === best.last + 1) best.last = step;
  }
  return toMs - ((best.first + best.last) / 2) * stepMs;
}

/**
 * How far the profiler's clock is ahead of the worker's, given when the profile began and the marker's samples. Where
 * it is not `isSure`, it may be off by some tens of milliseconds.
 */
export function matchClocks(startMs: number, markedMs: number[], marks: Span[]): { offsetMs: number; isSure: boolean } {
  const step = Math.ceil(markedMs.length / MOST_SAMPLES);
  const tried = markedMs.filter((_, i) => i % step === 0);
  const hitsAt = (offsetMs: number): number => tried.filter((timeMs) => isWithin(marks, timeMs - offsetMs)).length;
  // The first mark began after the profile did, and before its own first sample.
  const [fromMs, toMs] = [startMs, markedMs[0] ?? startMs].map((timeMs) => timeMs - marks[0][0]);
  const nearMs = bestOffset(hitsAt, fromMs, toMs, STEP_MS);
  const offsetMs = bestOffset(hitsAt, nearMs - 2 * STEP_MS, nearMs + 2 * STEP_MS, FINE_STEP_MS);
  return { offsetMs, isSure: tried.length >= FEWEST_SAMPLES && hitsAt(offsetMs) >= LEAST_FITTING_SHARE * tried.length };
}
