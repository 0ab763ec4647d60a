/** Lines that look like figures but gave none, and the flag that would read them. */
import { printable } from '../../../report/text/printable.js';
import { detached } from '../../../result/detach.js';
import { isKnownUnit } from '../../../result/unit-scales.js';
import { matchEnd } from '../values/characters.js';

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

/** A number that is no part of a word, a date, a time or a version, and the word after it. */
const ANY_NUMBER =
  /(?<![\w.,:/-])(-?\d+(?:\.\d+|(?:,\d+)+(?:\.\d+)?)?(?:e[-+]?\d+)?)(?![\d:/-]|[.,]\d)(?: ?([\p{L}%/]{1,16}))?/gu;
const BEFORE_TERM = /(?:\s[-+*/×÷]|[=>]) *$/;
const AFTER_TERM = /^ +(?:[+*/×÷=]|- +\d)/;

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
  return isBetter ? { line: detached(line), hasUnit } : known;
}

/** As `betterExample`, for a line whose last number ends at `end`: it may be the first of a row, as in `Mem:  23  17`. */
export function betterRow(known: PassedOver | undefined, line: string, end: number): PassedOver | undefined {
  if (known || line.length > MOST_CHARACTERS || matchEnd(NEXT_COLUMN, line, end) < 0) return known;
  return { line: detached(line), hasUnit: false };
}

/** As `betterExample`, for a line with figures that cannot be named, near `at`. Of a long one, that part is kept. */
export function unsureExample(known: PassedOver | undefined, line: string, at: number): PassedOver {
  if (known?.hasUnit) return known;
  const from = line.length > MOST_CHARACTERS ? Math.max(at - MOST_CHARACTERS / 2, 0) : 0;
  const part = line.slice(from, from + MOST_CHARACTERS);
  return { line: detached(part === line ? line : part.replace(/^\S*\s|\s\S*$/g, '')), hasUnit: true };
}

/** A line as a message quotes it. */
export function quoteLine(line: string): string {
  return `"${printable(line.trim().replace(/\s+/g, ' '))}"`;
}

/** The line's likeliest figure, with all others that have a unit, a fraction or a part in a sum. None where it has none. */
function figuresIn(line: string): Span[] {
  const first = numberWithUnit(line) ?? numberSetOff(line);
  const others = Array.from(line.matchAll(ANY_NUMBER)).flatMap(
    ({ index, 0: { length }, 1: number, 2: unit = '' }): Span[] => {
      const end = index + number.length;
      const isFigure =
        /[.,]/.test(number) ||
        (isKnownUnit(unit) && !DOUBTFUL_UNIT.test(unit)) ||
        BEFORE_TERM.test(line.slice(0, index)) ||
        AFTER_TERM.test(line.slice(index + length));
      return isFigure && !(first && index < first[1] && end > first[0]) ? [[index, end]] : [];
    },
  );
  return [...(first ? [first] : []), ...others].sort(([a], [b]) => a - b);
}

/** A pattern with a group for each figure, and so many words around them. */
function patternFor(line: string, figures: Span[], words: number, plain: string): string {
  const groups = figures.map(([start, end], i) => {
    const name = figures.length > 1 ? `value${i + 1}` : 'value';
    const between = i > 0 ? patternOf(line.slice(figures[i - 1][1], start)) : '';
    return `${between}(?<${name}>${/^[\d.]+$/.test(line.slice(start, end)) ? plain : String.raw`[-+\w.,]+`})`;
  });
  const before = (line.slice(0, figures[0][0]).match(/\S+\s*/g) ?? []).slice(-words).join('');
  const after = (line.slice(figures[figures.length - 1][1]).match(/\s*\S+/g) ?? []).slice(0, words - 1).join('');
  const isLabelled = /\p{L}/u.test(before);
  const isWhole = words > CONTEXT_WORDS;
  return (
    (isLabelled || isWhole ? patternOf(before) : '') +
    groups.join('') +
    (!isLabelled || isWhole ? patternOf(after) : '')
  );
}

/**
 * The option of `collect` that reads such a line, ready for a shell. Which of several figures is wanted cannot be told,
 * so it reads them all. It is tried on the line first, since a pattern may match sooner than it was meant to.
 */
export function optionFor(line: string): string {
  const figures = TABLE_ROW.test(line) ? [] : figuresIn(line);
  if (figures.length === 0) return '--extractor csv, or --match REGEX';
  const wanted = figures.map((span) => line.slice(...span)).join(' ');
  const pattern = [CONTEXT_WORDS, MOST_CHARACTERS]
    .flatMap((words) =>
      [String.raw`[\d.]+`, String.raw`[\d.]*\d`].map((plain) => patternFor(line, figures, words, plain)),
    )
    .find((source) => {
      const matches = Array.from(line.matchAll(new RegExp(source, 'g')));
      return matches.length === 1 && matches[0].slice(1).join(' ') === wanted;
    });
  return pattern ? `--match '${pattern}'` : '--match REGEX';
}

/** Matches the text with any numbers and spacing. Signs that a pattern or a shell would act on match anything. */
function patternOf(text: string): string {
  return text.replace(/(?<![\p{L}\d])\d[\d.,]*|\s+|[^\p{L}\d_,:=/%#-]/gu, (part) => {
    if (/^\d/.test(part)) return String.raw`[\d.,]+`;
    return part === ' ' ? part : /^\s/.test(part) ? String.raw`\s+` : '.';
  });
}
