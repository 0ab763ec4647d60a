/** How many numbers cross from the core at a time: 32 kB, which stays in the first-level cache. */
export const CHUNK_SLOTS = 4096;

/** Resolves the argument of `at`, where a negative index counts from the end. */
export function positionOf(index: number, length: number): number {
  if (Number.isInteger(index) && index >= -length && index < length) return index < 0 ? index + length : index;
  throw new RangeError(`index must be a whole number below the length, ${length}, but is ${index}`);
}
