import { isBlankAt, isWordCharacterAt } from '../values/characters.js';

const NOTE = / ?(?:\([^()=]*\)|\[[^[\]=]*\]|%)$/;

/** Longer brackets hold a remark, and no unit. */
const MOST_NOTE_CHARACTERS = 48;

/**
 * Where the key that ends at `end` starts, at `floor` or later; `end` where there is no key. A key is letters, digits,
 * `_` and `-`, with single dots inside. The dashes of `--seed` are not part of it.
 */
export function keyStart(line: string, end: number, floor: number): number {
  let start = end;
  while (start > floor) {
    const before = line[start - 1];
    const isInnerDot = before === '.' && start < end && start - 2 >= floor && isWordCharacterAt(line, start - 2);
    if (before !== '-' && !isInnerDot && !isWordCharacterAt(line, start - 1)) break;
    start--;
  }
  while (start < end && !isWordCharacterAt(line, start)) start++;
  return start;
}

/** Where a key starts that ends in a note, as `size (kbytes)`, `time[ms]` and `CPU %` do; `end` where there is none. */
export function annotatedKeyStart(line: string, end: number, floor: number): number {
  if (end === 0 || !')]%'.includes(line[end - 1])) return end;
  const note = NOTE.exec(line.slice(Math.max(floor, end - MOST_NOTE_CHARACTERS), end))?.[0];
  if (!note || !/[\p{L}%]/u.test(note)) return end;
  const wordEnd = end - note.length;
  const start = keyStart(line, wordEnd, floor);
  return /\p{L}/u.test(line.slice(start, wordEnd)) ? start : end;
}

/** Where a key that takes all the text since `floor` starts. After an assignment, its unit and comma are passed. */
export function weirdKeyStart(line: string, end: number, floor: number): number {
  let start = floor === 0 ? 0 : floor + line.slice(floor, end).search(/[,;|]/) + 1;
  while (start < end && isBlankAt(line, start)) start++;
  return Math.min(start, end);
}

/** Where the longest of the given keys that ends at `end` starts, or -1. `time` is not found in `runtime`. */
export function namedKeyStart(line: string, end: number, keys: readonly string[]): number {
  let longest = -1;
  for (const key of keys) {
    if (key.length <= longest || !line.endsWith(key, end)) continue;
    const start = end - key.length;
    // Two characters back are enough to tell `run-time` and `run.time` from `--time`.
    if (keyStart(line, start + 1, Math.max(0, start - 2)) >= start) longest = key.length;
  }
  return longest < 0 ? -1 : end - longest;
}
