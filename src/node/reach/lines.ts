import type { Place } from '../load/errors/locate.js';

/** Returns a function that gives the line and the column, both from 1, of a character in a text. */
export function placeFinder(text: string): (offset: number) => Omit<Place, 'path'> {
  const starts = [0, ...Array.from(text.matchAll(/\r\n?|[\n\u2028\u2029]/g), (end) => end.index + end[0].length)];
  return (offset) => {
    let [low, high] = [0, starts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle;
    }
    return { line: low + 1, column: offset - starts[low] + 1 };
  };
}
