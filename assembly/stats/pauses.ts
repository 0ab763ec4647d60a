import { get } from '../scratch';

/**
 * The share of all time that went into pauses: samples that took `leastNs` and a quarter longer than the samples on
 * both sides would suggest. A machine that changes speed slows a run of samples, so it does not count.
 * One or two pauses could be anything, and count as none.
 */
export function pauseShare(elapsedNs: usize, calls: usize, count: i32, leastNs: f64): f64 {
  let totalNs: f64 = 0;
  let pausedNs: f64 = 0;
  let pauses = 0;
  for (let i = 1; i + 1 < count; i++) {
    const before = get(elapsedNs, i - 1) / get(calls, i - 1);
    const after = get(elapsedNs, i + 1) / get(calls, i + 1);
    const expectedNs = max(before, after) * get(calls, i);
    const excessNs = get(elapsedNs, i) - expectedNs;
    totalNs += get(elapsedNs, i);
    if (excessNs > max(leastNs, expectedNs / 4)) {
      pausedNs += excessNs;
      pauses++;
    }
  }
  return pauses < 3 ? 0 : pausedNs / totalNs;
}
