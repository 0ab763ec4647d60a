// Interrupts take some tens of microseconds, are charged to whoever is running, and are most of the noise in short
// visits. They hit every point at the same rate, so each point can be charged that rate in place of its own luck.
import { add, get, set, slot } from '../scratch';
import { selectRank } from './select';

/** An interrupt shows as an excess of this size over the usual time of a visit. Anything longer is left as it is. */
const SHORTEST_NS: f64 = 6e3;
const LONGEST_NS: f64 = 100e3;
const TYPICAL_NS: f64 = 40e3;

/** In longer visits, or fewer, the usual one may itself hold an interrupt. */
const LONGEST_VISIT_NS: f64 = 250e3;
const FEWEST_VISITS = 5;

/** A point with this many standard errors more interrupts than the others, or fewer, has them from its own calls. */
const OWN_ERRORS: f64 = 3;

function median(values: usize, count: i32): f64 {
  selectRank(values, 0, count, count >> 1);
  selectRank(values, 0, count >> 1, (count - 1) >> 1);
  return (get(values, (count - 1) >> 1) + get(values, count >> 1)) / 2;
}

/** For one point's visits in one epoch, writes the time in interrupts and the other time of the visits that could show one. */
export function findInterrupts(elapsedNs: usize, calls: usize, count: i32, found: usize): void {
  for (let i = 0; i < count; i++) set(found, i, get(elapsedNs, i) / get(calls, i));
  const usualNs = median(found, count);
  memory.fill(found, 0, 16);
  for (let i = 0; i < count && count >= FEWEST_VISITS; i++) {
    const expectedNs = usualNs * get(calls, i);
    const excessNs = get(elapsedNs, i) - expectedNs;
    if (expectedNs > LONGEST_VISIT_NS) continue;
    if (excessNs > SHORTEST_NS && excessNs < LONGEST_NS) add(found, 0, excessNs);
    add(found, 1, expectedNs);
  }
}

function rowTotal(table: usize, row: i32, columns: i32): f64 {
  let sum: f64 = 0;
  for (let i = 0; i < columns; i++) sum += get(table, row * columns + i);
  return sum;
}

/** Replaces each point's interrupts in `elapsedNs` by the rate of the median point, unless it has too many or too few. */
export function shareInterrupts(elapsedNs: usize, interruptNs: usize, points: i32, epochs: i32, work: usize): void {
  const exposedNs = slot(interruptNs, points * epochs);
  let count = 0;
  for (let point = 0; point < points; point++) {
    const share = rowTotal(interruptNs, point, epochs) / rowTotal(exposedNs, point, epochs);
    if (share >= 0) set(work, count++, share);
  }
  if (count < 2) return;
  const rate = median(work, count);
  for (let point = 0; point < points; point++) {
    const expectedNs = rate * rowTotal(exposedNs, point, epochs);
    if (abs(rowTotal(interruptNs, point, epochs) - expectedNs) > OWN_ERRORS * sqrt(expectedNs * TYPICAL_NS)) continue;
    for (let cell = point * epochs; cell < (point + 1) * epochs; cell++) {
      add(elapsedNs, cell, rate * get(exposedNs, cell) - get(interruptNs, cell));
    }
  }
}
