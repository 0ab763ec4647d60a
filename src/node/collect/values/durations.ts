/** Times that are written in several parts. */
import { commonUnit } from '../../../result/unit-scales.js';
import { matchEnd } from './characters.js';

const PART = String.raw`(\d{1,9}(?:\.\d{1,9})?) ?(d|days?|h|hrs?|hours?|m|mins?|minutes?|s|secs?|seconds?|ms|[uµμ]s|ns)(?![\p{L}/])`;
const PARTS = `(?:${PART},? ?(?:and )?){1,5}${PART}`;

/** As Python prints a `timedelta`: `1 day, 2:03:04`. */
const DAYS_AND_CLOCK = String.raw`\d{1,9} ?(?:days?|d),? {1,2}\d\d?:\d\d(?::\d\d(?:\.\d{1,9})?)?`;

const DURATION = new RegExp(`${DAYS_AND_CLOCK}|${PARTS}`, 'uy');
const CLOCK = /^(?:(\d+)(?:-| ?d[a-z]*,? +))?(\d+):([0-5]\d(?:\.\d+)?)(?::([0-5]\d(?:\.\d+)?))?$/;

/** Where a duration of several parts ends, such as `1m30s` or `1 min 30 s`, or -1 if none starts here. */
export function durationEnd(line: string, start: number): number {
  const end = matchEnd(DURATION, line, start);
  return end >= 0 && secondsOfParts(line.slice(start, end)) !== null ? end : -1;
}

/** The seconds of `1m30s` or `1 day, 2:03:04`, or null for other text. */
export function secondsOfParts(text: string): number | null {
  if (matchEnd(DURATION, text, 0) !== text.length) return null;
  if (text.includes(':')) return secondsOfClock(text);
  const parts = [...text.matchAll(new RegExp(PART, 'gu'))];
  const factors = commonUnit(['s', ...parts.map(([, , unit]) => unit)])?.factors;
  const seconds = parts.map(([, , unit]) => (factors?.get(unit) ?? 0) / (factors?.get('s') ?? 1));
  // `5 ms 7 ms` is two figures.
  if (seconds.some((size, i) => i > 0 && size >= seconds[i - 1])) return null;
  return rounded(parts.reduce((sum, [, number], i) => sum + Number(number) * seconds[i], 0));
}

/** The seconds of `1:30.5`, `1:02:03` or Slurm's `2-01:02:03`. */
export function secondsOfClock(text: string, inHours = false): number | null {
  const [, days, first, second, third] = CLOCK.exec(text) ?? [];
  if (first === undefined) return null;
  // Two numbers are minutes and seconds, unless they follow days or are said to be hours.
  const [hours, minutes, seconds] = third || days || inHours ? [first, second, third ?? 0] : [0, first, second];
  return rounded(((Number(days ?? 0) * 24 + Number(hours)) * 60 + Number(minutes)) * 60 + Number(seconds));
}

function rounded(seconds: number): number {
  return Number(seconds.toPrecision(15));
}
