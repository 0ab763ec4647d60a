import { get, set } from '../scratch';
import { studentQuantile } from '../stats/student';

/**
 * Joins the estimates that two or more processes made of one point. Writes their mean and the relative half-width of
 * its 95% interval: from the spread between the processes, and never less than a process' own on average.
 */
export function combineProcesses(estimates: usize, margins: usize, count: i32, combined: usize): void {
  let mean: f64 = 0;
  let ownMargin: f64 = 0;
  for (let i = 0; i < count; i++) {
    mean += get(estimates, i) / count;
    ownMargin += get(margins, i) / count;
  }
  let squares: f64 = 0;
  for (let i = 0; i < count; i++) squares += (get(estimates, i) / mean - 1) * (get(estimates, i) / mean - 1);
  set(combined, 0, mean);
  set(combined, 1, max(ownMargin, studentQuantile(0.95, count - 1) * sqrt(squares / (count - 1) / count)));
}
