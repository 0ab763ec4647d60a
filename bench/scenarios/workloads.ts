/** A function to measure. */
export type Work = () => unknown;

/** A linear congruential generator. */
export function seededRandom(seed: number): () => number {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

function randomNumbers(length: number): number[] {
  return Array.from({ length }, seededRandom(7));
}

/** Each step needs the one before, so the cost is proportional to `steps` and nothing can be hoisted or vectorised. */
function chain(seed: number, steps: number): number {
  let x = seed;
  for (let i = 0; i < steps; i++) x = (Math.imul(x ^ (x >>> 15), 0x2c1b3c6d) + i) | 0;
  return x;
}

const state = Int32Array.of(1);

/** Work whose cost is proportional to `steps`. */
export function spin(steps: number): Work {
  return () => {
    state[0] = chain(state[0], steps);
    return state[0] & 0xffff;
  };
}

/** Follows 2,000 links of a random cycle, which is quick only while the cycle is in the cache. */
function chase(cells: number): Work {
  const next = Int32Array.from({ length: cells }, (_, i) => i);
  randomNumbers(cells).forEach((random, k) => {
    const i = cells - 1 - k;
    const j = Math.floor(random * i);
    [next[i], next[j]] = [next[j], next[i]];
  });
  let at = 0;
  return () => {
    let place = at;
    for (let i = 0; i < 2000; i++) place = next[place];
    at = place;
    return at;
  };
}

/** Everyday work that loads the collector and the caches: what measuring points side by side can get wrong. */
export const EVERYDAY: Record<string, () => Work> = {
  json() {
    const text = JSON.stringify(randomNumbers(300).map((v, id) => ({ id, v, tag: `t${id}` })));
    return () => JSON.parse(text);
  },
  sort() {
    const numbers = randomNumbers(2000);
    return () => numbers.toSorted((a, b) => a - b);
  },
  bigMap() {
    const numbers = randomNumbers(30_000);
    return () => {
      const map = new Map();
      for (const x of numbers) map.set(x, { x });
      return map;
    };
  },
  survivors() {
    const ring = new Array(200_000).fill(null);
    let at = 0;
    return () => {
      for (let i = 0; i < 200; i++) {
        at = (at + 1) % ring.length;
        ring[at] = { a: i, b: [i] };
      }
      return at;
    };
  },
  cacheSmall: () => chase(128 * 1024),
  copy() {
    const [from, to] = [new Uint8Array(16e6).fill(1), new Uint8Array(16e6)];
    return () => to.set(from);
  },
  cacheSweep() {
    const numbers = new Float64Array(4e6).fill(1);
    return () => {
      let sum = 0;
      for (let i = 0; i < numbers.length; i += 8) sum += numbers[i];
      return sum;
    };
  },
};
