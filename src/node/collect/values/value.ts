import { isBlankAt, isDigitAt, isWordCharacterAt, matchEnd } from './characters.js';
import { dateEnd } from './dates.js';
import { durationEnd } from './durations.js';
import { dropUnit } from './numbers.js';

/** The right-hand side of an assignment. */
export interface Value {
  /** Without its quotes or its unit. */
  value: string;
  quoted: boolean;
  /** The unit that was written directly after a number. */
  unit?: string;
  /** The index after its last character, quote or unit included. */
  end: number;
}

/** Most values in a log are such, and need none of the checks for units, dates and groups of digits. */
const LONE_NUMBER = /\d{1,20}(?:\.\d{1,20})?(?:e[-+]?\d{1,3})?(?=$|, )/y;

/** Values that hold a space: a date with a time of day, and digits in groups of three. */
const SPACED = /\d{4}-\d\d-\d\d \d\d:\d\d|[-+−]?[1-9]\d{0,2}(?:[ \u00a0\u2009\u202f]\d{3}){1,6}(?![\d-]| ?[=:])/y;
const NEXT_ASSIGNMENT = /[\p{L}_-][\p{L}\p{M}\p{N}_.-]{0,200}[ \t]{0,40}(?:[=:＝：→]|->)/uy;
const CURLY_QUOTED = /“[^“”]*”|„[^„“]*“|‘[^‘’]*’/y;
const WINDOWS_PATH = /[A-Za-z]:\\|\\\\|\.\.?\\/y;
const CLOSING_PUNCTUATION = `.,;:!?"'。`;
const MEANINGFUL = /[\p{L}\p{N}\p{So}_/∞]|^[.~]/u;

/**
 * Reads the value that starts at an index, or gives null where there is none. No character is looked at by more than
 * a fixed number of calls that move along a line, so a line takes linear time.
 */
export function readValue(line: string, start: number): Value | null {
  if (isDigitAt(line, start)) {
    const end = matchEnd(LONE_NUMBER, line, start);
    return end < 0 ? readWord(line, start) : { value: line.slice(start, end), quoted: false, unit: '', end };
  }
  const first = line[start];
  if (first === undefined || '=:>,;|)]}，；'.includes(first)) return null;
  if ('([{'.includes(first)) return readBracketed(line, start);
  if (first === '"' || first === "'") return readQuoted(line, start) ?? readWord(line, start);
  const end = first > '~' ? matchEnd(CURLY_QUOTED, line, start) : -1;
  return end < 0 ? readWord(line, start) : { value: line.slice(start + 1, end - 1), quoted: true, end };
}

/** Whether a value begins as a number does. */
export function isNumeric({ value }: Value): boolean {
  return isDigitAt(value, 0) || /^[-+.]\d/.test(value);
}

function readQuoted(line: string, start: number): Value | null {
  const quote = line[start];
  let hasEscapes: boolean | undefined;
  for (let i = start + 1; i < line.length; i++) {
    if (line[i] === '\\') {
      hasEscapes ??= matchEnd(WINDOWS_PATH, line, start + 1) < 0;
      if (hasEscapes) i++;
    } else if (line[i] === quote) {
      const text = line.slice(start + 1, i);
      return { value: hasEscapes ? text.replaceAll(`\\${quote}`, quote) : text, quoted: true, unit: '', end: i + 1 };
    }
  }
  return null;
}

/** `(3, 4)` is one value. `(a=1, b=2)` is none, so that the assignments inside are found. */
function readBracketed(line: string, start: number): Value | null {
  let depth = 0;
  for (let i = start; i < line.length && !'=:>＝：→'.includes(line[i]); i++) {
    if ('([{'.includes(line[i])) depth++;
    else if (')]}'.includes(line[i]) && --depth === 0) {
      return { value: line.slice(start, i + 1), quoted: false, end: i + 1 };
    }
  }
  return null;
}

function readWord(line: string, start: number): Value | null {
  // Looking at the start first keeps a long row of punctuation from being walked again at each colon in it.
  const startsWithDigit = isDigitAt(line, start);
  if (!startsWithDigit && !MEANINGFUL.test(line.slice(start, start + 12))) return null;
  let end = wordEnd(line, start);
  const spacedEnd = isDigitAt(line, end + 1) ? matchEnd(SPACED, line, start) : -1;
  if (spacedEnd > end) end = wordEnd(line, spacedEnd);
  const phraseEnd =
    line[end] === ' ' ? Math.max(dateEnd(line, start), startsWithDigit ? durationEnd(line, start) : -1) : -1;
  if (phraseEnd > end) return { value: line.slice(start, phraseEnd), quoted: false, end: phraseEnd };
  const isDots = end - start <= 2 && line[start] === '.' && line[end - 1] === '.';
  while (!isDots && end > start && CLOSING_PUNCTUATION.includes(line[end - 1])) end--;
  const word = line.slice(start, end);
  if (!startsWithDigit && !MEANINGFUL.test(word)) return null;
  const value = dropUnit(word);
  return { value, quoted: false, unit: word.slice(value.length), end };
}

/** A word runs to a blank, to a bracket that it did not open, or to the punctuation before another assignment. */
function wordEnd(line: string, start: number): number {
  let depth = 0;
  for (let i = start; i < line.length; i++) {
    if (isWordCharacterAt(line, i)) continue;
    switch (line[i]) {
      case '(':
      case '[':
      case '{':
        depth++;
        break;
      case ')':
      case ']':
      case '}':
        if (depth-- === 0) return i;
        break;
      case ',':
      case ';':
      case '|':
        if (depth === 0 && matchEnd(NEXT_ASSIGNMENT, line, i + 1) >= 0) return i;
        break;
      case '，':
      case '；':
        return i;
      default:
        if (isBlankAt(line, i)) return i;
    }
  }
  return line.length;
}
