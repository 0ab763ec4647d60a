import { randomOrder } from '../wasm/statistics.js';

/** Returns its items in a new random order each time. */
export type Shuffle = <Item>(items: readonly Item[]) => Item[];

/** A shuffle whose orders follow from the seed alone. */
export function createShuffle(seed: number): Shuffle {
  let draw = 0;
  return (items) => Array.from(randomOrder(items.length, seed, draw++), (index) => items[index]);
}

/** A seed for a run that was given none. */
export function randomSeed(): number {
  return Math.floor(Math.random() * 2 ** 32);
}
