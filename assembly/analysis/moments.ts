import { get, set } from '../scratch';

/** Of pairs of a value and how often it occurs, writes the count, mean, sample variance and mean absolute deviation. */
export function weightedMoments(pairs: usize, count: i32, moments: usize): void {
  let total: f64 = 0;
  let sum: f64 = 0;
  for (let i = 0; i < count; i++) {
    total += get(pairs, 2 * i + 1);
    sum += get(pairs, 2 * i + 1) * get(pairs, 2 * i);
  }
  let squares: f64 = 0;
  let distances: f64 = 0;
  for (let i = 0; i < count; i++) {
    const distance = abs(get(pairs, 2 * i) - sum / total);
    squares += get(pairs, 2 * i + 1) * distance * distance;
    distances += get(pairs, 2 * i + 1) * distance;
  }
  set(moments, 0, total);
  set(moments, 1, sum / total);
  set(moments, 2, squares / (total - 1));
  set(moments, 3, distances / total);
}
