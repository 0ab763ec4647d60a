/** Times that are written in several parts. */
import { commonUnit } from '../../result/unit-scales.js';
import { matchEnd } from './characters.js';

const PART = String.raw`(\d{1,9}(?:\.\d{1,9})?) ?(d|days?|h|hrs?|hours?|m|mins?|minutes?|s|secs?|seconds?|ms|[uµμ]s|ns)(?![\p{L}/])`;
const DURATION = new RegExp(`(?:${PART},? ?){1,5}${PART}`, 'uy');
const CLOCK = /^(?:(\d+)-)?(?:(\d+):)?(\d+):([0-5]\d(?:\.\d+)?)$/;

/** Where a duration of several parts ends, such as `1m30s` or `1 min 30 s`, or -1 if none starts here. */
export function durationEnd(line: string, start: number): number {
  const end = matchEnd(DURATION, line, start);
  return end >= 0 && secondsOfParts(line.slice(start, end)) !== null ? end : -1;
}

/** The seconds of `1m30s`, or null for other text. */
export function secondsOfParts(text: string): number | null {
  if (matchEnd(DURATION, text, 0) !== text.length) return null;
  const parts = [...text.matchAll(new RegExp(PART, 'gu'))];
  const factors = commonUnit(['s', ...parts.map(([, , unit]) => unit)])?.factors;
  const seconds = parts.map(([, , unit]) => (factors?.get(unit) ?? 0) / (factors?.get('s') ?? 1));
  // `5 ms 7 ms` is two figures.
  if (seconds.some((size, i) => i > 0 && size >= seconds[i - 1])) return null;
  return rounded(parts.reduce((sum, [, number], i) => sum + Number(number) * seconds[i], 0));
}

/** The seconds of `1:30.5`, `1:02:03` or Slurm's `2-01:02:03`. */
export function secondsOfClock(text: string): number | null {
  const [, days = 0, hours = 0, minutes, seconds] = CLOCK.exec(text) ?? [];
  if (seconds === undefined) return null;
  return rounded(((Number(days) * 24 + Number(hours)) * 60 + Number(minutes)) * 60 + Number(seconds));
}

function rounded(seconds: number): number {
  return Number(seconds.toPrecision(15));
}
