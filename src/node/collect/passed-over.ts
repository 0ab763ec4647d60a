/** Lines that look like figures but gave none, and the flag that would read them. */

import { printable } from '../../report/text/printable.js';
import { isKnownUnit } from '../../result/unit-scales.js';

/** A longer line is prose or data, and too long to quote. */
const MOST_CHARACTERS = 160;

/** Enough words to tell a line from its neighbours. */
const CONTEXT_WORDS = 3;

const WITH_UNIT = /(?<![\w.:/-])\d+(?:[.,]\d+)*( ?[\p{L}%/]{1,16})(?![\p{L}\d])/gu;

/** A number that is set off like a table's, or has a fraction and stands alone beside a label. */
const SET_OFF =
  /(?<=\S(?: {2,}|\t+|\s*\|\s*))-?\d[\d.,]*(?=\s|$)|(?<=^\s\s+)\d[\d.,]*(?= +\p{L})|(?<=\p{L} )-?\d+\.\d+(?:e[-+]?\d+)?(?=,?(?:\s|$))|^\d+\.\d+(?= \p{L})/u;
const TABLE_ROW = /^[^,;\s]*(?:[,;][^,;\s]*)*[,;]-?[\d.]+(?:[,;][^,;\s]*)*$/;

/** Where the first figure of a line starts and ends, its unit included. */
function findFigure(line: string): [start: number, end: number] | null {
  if (line.length > MOST_CHARACTERS) return null;
  for (const { 0: text, 1: unit, index } of line.matchAll(WITH_UNIT)) {
    // `3 d`, `4k` and `2 m` are too often something else.
    if (!/^ ?[dhmbkKMGTPwWjJ]$/.test(unit) && isKnownUnit(unit.trim())) return [index, index + text.length];
  }
  const match = SET_OFF.exec(line);
  return match && [match.index, match.index + match[0].length];
}

/** Whether a line that gave no number seems to hold one that its reader would want. */
export function looksLikeFigures(line: string): boolean {
  return (
    line.length <= MOST_CHARACTERS && /\d(?![\d:\]-])/.test(line) && (findFigure(line) !== null || TABLE_ROW.test(line))
  );
}

/** A line as a message quotes it. */
export function quoteLine(line: string): string {
  return `"${printable(line.trim().replace(/\s+/g, ' '))}"`;
}

/** The option of `collect` that reads such a line, ready for a shell. */
export function optionFor(line: string): string {
  const [start, end] = findFigure(line) ?? [];
  if (start === undefined || TABLE_ROW.test(line)) return '--extractor csv, or --match REGEX';
  const patternOf = (words: string[]) =>
    words
      .map((word) => word.replace(/[^\p{L}\d_,:=/%-]/gu, '.').replace(/(?<!\p{L})\d[\d.]*/gu, String.raw`\S+`))
      .join(String.raw`\s+`);
  const wordsOf = (text: string): string[] => text.match(/\S+/g) ?? [];
  const before = wordsOf(line.slice(0, start)).slice(-CONTEXT_WORDS);
  const after = wordsOf(line.slice(end)).slice(0, CONTEXT_WORDS);
  const figure = String.raw`(?<value>-?\d[\d.,]*(?:e[-+]?\d+)?)`;
  if (before.some((word) => /\p{L}/u.test(word))) return String.raw`--match '${patternOf(before)}\s*${figure}'`;
  return after.length > 0
    ? String.raw`--match '${figure}\s*\S*\s*${patternOf(after)}'`
    : String.raw`--match '^\s*${figure}'`;
}
