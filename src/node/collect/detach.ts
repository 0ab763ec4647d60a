/** V8 copies a shorter part of a string. */
const SHORTEST_SLICE = 13;

/** A slice keeps the whole text it was cut from alive, which would hold every log of a sweep in memory. */
export function detach(slice: string): string {
  return slice.length < SHORTEST_SLICE ? slice : Buffer.from(slice).toString();
}
