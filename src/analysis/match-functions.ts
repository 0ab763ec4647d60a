// Finds the same function in two profiles, although edits have moved its line, or its file has moved too.
import { groupBy } from '../result/group.js';
import type { CodePlace } from '../result/result.js';

/** One function on two sides. At least one of them has it. */
export interface Namesakes<Item> {
  before?: Item;
  after?: Item;
}

/** What is left over by one key is tried with the next: the file, then its name in any folder, then any file. */
const KEYS: ((place: CodePlace) => unknown)[] = [
  ({ file }) => file,
  ({ file }) => file?.slice(file.lastIndexOf('/') + 1),
  ({ file }) => file === null,
];

/**
 * Pairs functions that share a name, as anonymous ones do. Edits keep their order, and a profile may lack any of them,
 * so of all pairings in order this is the one that leaves the least change to explain.
 */
function align<Item>(befores: Item[], afters: Item[], costOf: (item: Item) => number): Namesakes<Item>[] {
  type Pairing = { change: number; pair?: Namesakes<Item>; earlier?: Pairing };
  const extend = (earlier: Pairing | undefined, before?: Item, after?: Item): Pairing[] => {
    const change = Math.abs((after ? costOf(after) : 0) - (before ? costOf(before) : 0));
    return earlier ? [{ change: earlier.change + change, pair: { before, after }, earlier }] : [];
  };
  let above: Pairing[] = [];
  for (let i = 0; i <= befores.length; i++) {
    const row: Pairing[] = i === 0 ? [{ change: 0 }] : [];
    for (let j = row.length; j <= afters.length; j++) {
      const ways = [
        ...extend(above[j - 1], befores[i - 1], afters[j - 1]),
        ...extend(above[j], befores[i - 1]),
        ...extend(row[j - 1], undefined, afters[j - 1]),
      ];
      row.push(ways.reduce((best, way) => (way.change < best.change ? way : best)));
    }
    above = row;
  }
  const pairs: Namesakes<Item>[] = [];
  for (let last = above.at(-1); last?.pair; last = last.earlier) pairs.push(last.pair);
  return pairs;
}

/** Pairs the functions of two profiles. `costOf` gives what each costs. */
export function matchFunctions<Item extends CodePlace>(
  befores: Item[],
  afters: Item[],
  costOf: (item: Item) => number,
): Namesakes<Item>[] {
  let pairs: Namesakes<Item>[] = [...befores.map((before) => ({ before })), ...afters.map((after) => ({ after }))];
  const itemOf = ({ before, after }: Namesakes<Item>): Item => (before ?? after) as Item;
  for (const keyOf of KEYS) {
    const single = pairs.filter(({ before, after }) => !before || !after);
    const inOrder = single.sort((a, b) => (itemOf(a).line ?? 0) - (itemOf(b).line ?? 0));
    const groups = groupBy(inOrder, (pair) => JSON.stringify([itemOf(pair).name, keyOf(itemOf(pair))]));
    pairs = [
      ...pairs.filter(({ before, after }) => before && after),
      ...groups.flatMap((group) =>
        align(
          group.flatMap(({ before }) => before ?? []),
          group.flatMap(({ after }) => after ?? []),
          costOf,
        ),
      ),
    ];
  }
  return pairs;
}
