/** Lines that look like figures but gave none, and the flag that would read them. */
import { printable } from '../../report/text/printable.js';
import { isKnownUnit } from '../../result/unit-scales.js';
import { matchEnd } from './characters.js';
import { detach } from './detach.js';

/** A line that gave no number, but seems to hold one that its reader would want. */
export interface PassedOver {
  line: string;
  /** A number with a unit is surely a figure. Others are known only by where they stand. */
  hasUnit: boolean;
}

/** A longer line is prose or data, and too long to quote. */
const MOST_CHARACTERS = 160;

/** Enough words to tell a line from its neighbours. */
const CONTEXT_WORDS = 3;

const WITH_UNIT = /(?<![\w.:/-])(\d+(?:[.,]\d+)*(?:e[-+]?\d+)?) ?([\p{L}%/]{1,16})(?![\p{L}\d])/gu;

const DURATION = /\b(?:\d+h)?\d+[hm]\d[\d.]*[ms]\b/;

/** `3 d`, `4k` and `2 m` are too often something else. */
const DOUBTFUL_UNIT = /^[dhmbkKMGTPwWjJ]$/;

/**
 * A number with its spread in brackets, in broken JSON, after a call or an index, in a column, in front of its label,
 * as a fraction after a word, or after a lone name.
 */
const SET_OFF = [
  /(?<=\()\d[\d.]*(?= ?±)/,
  /(?<=["']: ?|\d[)\]] ?[=:] ?)-?\d[\d.]*/,
  /(?<=[^\s:](?: {2,40}|\t| ?\| ?))-?\d[\d.,]*(?=\s|$)|(?<=\d\S*(?: {2,40}|\t))\d[\d.]*/,
  /(?<=^\s\s+)\d[\d.,]*(?= +\p{L})|^\d[\d.,]{3,}(?= +\p{L})/u,
  /(?<=\p{L} )(?<![Vv]ersion )-?\d+\.\d+(?:e[-+]?\d+)?(?=,?(?:\s|$))/u,
  /(?<=^\p{L}[\p{L}\d]*[_.-]\S+ )-?\d+$/u,
];

/** True of all the lines that these match, and of few others. */
const MAY_BE_SET_OFF = /(?:\s\s|[\t|,;]|\| |["']: ?|[)\]] ?[=:] ?)-?\.?\d|^\d[\d.,]{3,} | -?\d+(?:\.\d|$)|±/;
const TABLE_ROW = /^[^,;\s]*(?:[,;][^,;\s]*)*[,;]-?[\d.]+(?:[,;][^,;\s]*)*$/;

/** After a number's unit or remark, a gap and then another number. */
const NEXT_COLUMN = /(?: [^\s(]+| \([^()]*\))?,?(?: {2,}|\t)-?\d/y;

type Span = [start: number, end: number];

function numberWithUnit(line: string): Span | undefined {
  const duration = DURATION.exec(line);
  if (duration) return [duration.index, duration.index + duration[0].length];
  WITH_UNIT.lastIndex = 0;
  for (let match = WITH_UNIT.exec(line); match; match = WITH_UNIT.exec(line)) {
    if (!DOUBTFUL_UNIT.test(match[2]) && isKnownUnit(match[2])) return [match.index, match.index + match[1].length];
  }
}

function numberSetOff(line: string): Span | undefined {
  const match = SET_OFF.find((pattern) => pattern.test(line))?.exec(line);
  return match ? [match.index, match.index + match[0].length] : undefined;
}

/** The better example of the one so far and a line that gave no number. Only the text from `start` on is in doubt. */
export function betterExample(known: PassedOver | undefined, line: string, start: number): PassedOver | undefined {
  if (known?.hasUnit || line.length > MOST_CHARACTERS) return known;
  const rest = line.slice(start);
  if (!/\d(?![\d:\]-])/.test(rest)) return known;
  const hasUnit = numberWithUnit(rest) !== undefined;
  const isBetter = hasUnit || (!known && MAY_BE_SET_OFF.test(rest) && (numberSetOff(rest) || TABLE_ROW.test(rest)));
  return isBetter ? { line: detach(line), hasUnit } : known;
}

/** As `betterExample`, for a line whose last number ends at `end`: it may be the first of a row, as in `Mem:  23  17`. */
export function betterRow(known: PassedOver | undefined, line: string, end: number): PassedOver | undefined {
  if (known || line.length > MOST_CHARACTERS || matchEnd(NEXT_COLUMN, line, end) < 0) return known;
  return { line: detach(line), hasUnit: false };
}

/** A line as a message quotes it. */
export function quoteLine(line: string): string {
  return `"${printable(line.trim().replace(/\s+/g, ' '))}"`;
}

/** The option of `collect` that reads such a line, ready for a shell. */
export function optionFor(line: string): string {
  const [start, end] = numberWithUnit(line) ?? numberSetOff(line) ?? [];
  if (start === undefined || TABLE_ROW.test(line)) return '--extractor csv, or --match REGEX';
  const figure = /^[\d.]+$/.test(line.slice(start, end))
    ? String.raw`(?<value>[\d.]+)`
    : String.raw`(?<value>[-+\w.,]+)`;
  const before = (line.slice(0, start).match(/\S+\s*/g) ?? []).slice(-CONTEXT_WORDS).join('');
  const after = (line.slice(end).match(/\s*\S+/g) ?? []).slice(0, CONTEXT_WORDS - 1).join('');
  return `--match '${/\p{L}/u.test(before) ? patternOf(before) + figure : figure + patternOf(after)}'`;
}

/** Matches the text with any numbers and spacing. Signs that a pattern or a shell would act on match anything. */
function patternOf(text: string): string {
  return text.replace(/(?<![\p{L}\d])\d[\d.,]*|\s+|[^\p{L}\d_,:=/%#-]/gu, (part) => {
    if (/^\d/.test(part)) return String.raw`[\d.,]+`;
    return part === ' ' ? part : /^\s/.test(part) ? String.raw`\s+` : '.';
  });
}
