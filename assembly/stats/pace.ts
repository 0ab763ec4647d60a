// The machine's pace in each epoch: how much slower or faster than usual the points ran, as the median over them.
// This is the column effect of a median polish (Tukey, 1977) on a table with gaps, since points stop at different times.
import { add, get, set, slot } from '../scratch';
import { selectRank } from './select';

/** The value at `rank` among the votes, were `own` not among them. The ranks up to `rank + 1` are in place. */
function rankWithout(votes: usize, rank: i32, own: f64): f64 {
  return get(votes, own <= get(votes, rank) ? rank + 1 : rank);
}

/**
 * Fills `pace` (one value an epoch, 1 on average) and `paceOfOthers` (one row a point: the same without that point's
 * own vote, against which its errors can be judged). Tables have a row a point; `work` holds four columns.
 */
export function findPace(
  elapsedNs: usize,
  calls: usize,
  points: i32,
  epochs: i32,
  pace: usize,
  paceOfOthers: usize,
  work: usize,
): void {
  const totalNs = work;
  const pacedCalls = slot(work, points);
  const ownVotes = slot(work, 2 * points);
  const votes = slot(work, 3 * points);
  memory.fill(work, 0, points << 4);
  let weightedPace: f64 = 0;
  let weight: f64 = 0;

  // The first pass judges an epoch by the ones before it, the second by all.
  for (let pass = 0; pass < 2; pass++) {
    let current: f64 = 1;
    for (let epoch = 0; epoch < epochs; epoch++) {
      let count = 0;
      for (let point = 0; point < points; point++) {
        const cell = point * epochs + epoch;
        const vote = (get(elapsedNs, cell) / get(calls, cell)) * (get(pacedCalls, point) / get(totalNs, point));
        set(ownVotes, point, vote);
        if (vote > 0) set(votes, count++, vote);
      }
      const middle = count >> 1;
      for (let rank = max(middle - 1, 0); rank < min(middle + 2, count); rank++) {
        selectRank(votes, rank < middle ? 0 : rank, count, rank);
      }
      // A point that ran alone cannot tell its own changes from the machine's: the pace then stays as it was.
      if (count > 1) current = (get(votes, (count - 1) >> 1) + get(votes, middle)) / 2;
      set(pace, epoch, current);
      weightedPace += pass * count * current;
      weight += pass * count;

      for (let point = 0; point < points; point++) {
        const cell = point * epochs + epoch;
        const own = get(ownVotes, point);
        const voted = count > 1 && own > 0;
        const others = voted ? rankWithout(votes, middle - 1, own) + rankWithout(votes, (count - 1) >> 1, own) : 0;
        set(paceOfOthers, cell, voted ? others / 2 : current);
        add(totalNs, point, get(elapsedNs, cell));
        add(pacedCalls, point, get(calls, cell) * current);
      }
    }
  }
  if (weight > 0)
    for (let epoch = 0; epoch < epochs; epoch++) set(pace, epoch, (get(pace, epoch) * weight) / weightedPace);
}
