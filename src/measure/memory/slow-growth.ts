// Growth by a probe whose every reading takes seconds, so that there can be only a few.

/** A page's total moves by less than this between two readings with nothing kept, as code is compiled and dropped. */
export const PAGE_NOISE_BYTES = 65_536;

/** Two readings of growth within this factor are the function's, and not a cache that fills or the compiler. */
const ALIKE = 1.25;

/** The readings after the first: two that show a leak, and one that a fall or a filling cache may spoil. */
const MOST_READINGS = 3;

/** The bytes that a call keeps; null where the readings disagree. `exercise` makes calls and returns their count. */
export async function slowGrowth(read: () => Promise<number>, exercise: () => Promise<number>): Promise<number | null> {
  let level = await read();
  let earlier = Number.NaN;
  for (let readings = 0; readings < MOST_READINGS; readings++) {
    const calls = await exercise();
    const before = level;
    level = await read();
    if (Math.abs(level - before) <= PAGE_NOISE_BYTES) return 0;
    // A fall is something older that was freed, which would hide a leak.
    const bytes = level > before ? (level - before) / calls : Number.NaN;
    if (Math.max(bytes, earlier) < ALIKE * Math.min(bytes, earlier)) return Math.min(bytes, earlier);
    earlier = bytes;
  }
  return null;
}
