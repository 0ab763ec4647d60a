// The machine's pace in each epoch: how much slower or faster than usual the points ran, as the median over them.
// This is the column effect of a median polish (Tukey, 1977) on a table with gaps, since points stop at different times.
import { add, get, set, slot } from '../scratch';
import { selectRank } from './select';

/** The value at `rank` among the votes, were `own` not among them. The ranks up to `rank + 1` are in place. */
function rankWithout(votes: usize, rank: i32, own: f64): f64 {
  return get(votes, own <= get(votes, rank) ? rank + 1 : rank);
}

/**
 * Fills `paces` with the pace that the other points saw, so that no point's own noise is taken for the machine's.
 * Each row is 1 on average. Tables have a row a point and a column an epoch; `work` has five slots a point.
 */
export function findPaces(elapsedNs: usize, calls: usize, points: i32, epochs: i32, paces: usize, work: usize): void {
  const totalNs = work;
  const pacedCalls = slot(work, points);
  const paceSums = slot(work, 2 * points);
  const ownVotes = slot(work, 3 * points);
  const votes = slot(work, 4 * points);
  memory.fill(work, 0, 24 * points);
  let allVotes = 0;

  // The first pass judges an epoch by the ones before it, the second by all.
  for (let pass = 0; pass < 2; pass++) {
    let current: f64 = 1;
    for (let epoch = 0; epoch < epochs; epoch++) {
      let count = 0;
      for (let point = 0; point < points; point++) {
        const cell = point * epochs + epoch;
        const vote = (get(elapsedNs, cell) / get(calls, cell)) * (get(pacedCalls, point) / get(totalNs, point));
        const valid = vote > 0 && isFinite(vote);
        set(ownVotes, point, valid ? vote : 0);
        if (valid) set(votes, count++, vote);
      }
      const middle = count >> 1;
      for (let rank = max(middle - 1, 0); rank < min(middle + 2, count); rank++) {
        selectRank(votes, rank < middle ? 0 : rank, count, rank);
      }
      // A point that ran alone cannot tell its own changes from the machine's: its pace is then the average so far.
      if (count > 1) current = (get(votes, (count - 1) >> 1) + get(votes, middle)) / 2;
      allVotes += pass * count;

      for (let point = 0; point < points; point++) {
        const cell = point * epochs + epoch;
        const own = get(ownVotes, point);
        let pace = current;
        if (count > 1 && own > 0)
          pace = (rankWithout(votes, middle - 1, own) + rankWithout(votes, (count - 1) >> 1, own)) / 2;
        else if (count < 2) pace = allVotes > count ? get(paceSums, point) / (allVotes - count) : 1;
        set(paces, cell, pace);
        add(paceSums, point, pace * (pass * count));
        add(totalNs, point, get(elapsedNs, cell));
        add(pacedCalls, point, get(calls, cell) * current);
      }
    }
  }
  for (let cell = 0; cell < points * epochs && allVotes > 0; cell++) {
    set(paces, cell, (get(paces, cell) * allVotes) / get(paceSums, cell / epochs));
  }
}
