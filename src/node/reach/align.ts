/** Longer lists than this, multiplied, are not searched for what they have in common. */
const MOST_CELLS = 4e6;

/**
 * Pairs the items of two lists in order, so that the pairs' `worth` is greatest. An item that is worth nothing with any
 * other stands alone, with undefined for its partner. `isSame` finds the ends that the lists share, which are left out.
 */
export function align<Item>(
  before: Item[],
  after: Item[],
  isSame: (a: Item, b: Item) => boolean,
  worth: (a: Item, b: Item) => number,
): [Item | undefined, Item | undefined][] {
  let [start, endBefore, endAfter] = [0, before.length, after.length];
  while (start < Math.min(endBefore, endAfter) && isSame(before[start], after[start])) start++;
  while (start < Math.min(endBefore, endAfter) && isSame(before[endBefore - 1], after[endAfter - 1])) {
    endBefore--;
    endAfter--;
  }
  const [olds, news] = [before.slice(start, endBefore), after.slice(start, endAfter)];
  const isSearched = olds.length * news.length <= MOST_CELLS;
  const width = news.length + 1;
  const best = new Uint32Array(isSearched ? (olds.length + 1) * width : 0);
  const from = (i: number, j: number): number => best[i * width + j];
  for (let i = olds.length - 1; isSearched && i >= 0; i--) {
    for (let j = news.length - 1; j >= 0; j--)
      best[i * width + j] = Math.max(from(i + 1, j), from(i, j + 1), from(i + 1, j + 1) + worth(olds[i], news[j]));
  }
  const pairs: [Item | undefined, Item | undefined][] = [];
  for (let [i, j] = [0, 0]; i < olds.length || j < news.length; ) {
    const both = isSearched && i < olds.length && j < news.length;
    const own = both ? worth(olds[i], news[j]) : 0;
    if (own > 0 && from(i, j) === from(i + 1, j + 1) + own) pairs.push([olds[i++], news[j++]]);
    else if (i < olds.length && (!both || from(i, j) === from(i + 1, j))) pairs.push([olds[i++], undefined]);
    else pairs.push([undefined, news[j++]]);
  }
  return pairs;
}
