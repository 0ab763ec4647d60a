/** Numbers with their units: `980ms`, `2.1 [Kbytes/sec]`, `11k req/s`, `1m30s`. */
import { isKnownUnit } from '../../../result/unit-scales.js';
import { type Cell, textCell } from './cell.js';
import { secondsOfClock, secondsOfParts } from './durations.js';
import { dropUnit, hasSeparators, isPlainNumber } from './numbers.js';
import type { Value } from './value.js';

/** A number, and its unit as the program spelt it. */
export interface Quantity {
  value: number;
  unit: string;
}

/** A word after a number, unless it is the next key. */
const NEXT_WORD =
  /[ \t\u00a0\u2009\u202f]{1,40}(?:\[([^\s[\]]{1,24})\]|\(([^\s()]{1,24})\)|([\p{L}%°/#][\p{L}%/]{0,24})(?![\p{L}\p{N}_%/-]|[ \t]{0,40}(?:[=:＝：→]|-{1,40}>)))/uy;
const SPREAD = / ?(?:±|\+\/?-) ?[\d.,]+(?:e[-+]?\d+)?(?![\d.,%]| %)([\p{L}/]*)/uy;
const PER = / (?:per|\/) (\p{L}{1,16})(?![\p{L}\p{N}_-]| ?[=:])/uy;
const CLAUSE_END = /[ \t]{0,80}(?:$|[,;|()\]]|\.(?!\S))/y;

/** In `avg: 5 min 3` and `avg time: 5 min time: 3`, `min` is the least and not minutes. */
const MINIMUM = /[ \t]+(?:\d|[\p{L}_-]{1,40} ?[=:])/uy;

/** Tells `01:02 h` from `01:02 min`. */
const CLOCK_UNIT = /(?<=(?<![\d:])\d{1,9}:\d\d) (h|hrs?|hours|min)(?![\p{L}/]| ?[=:]| \d)/uy;

const NAMES_DURATION = /elapsed|duration|took|wall|run.?time|(?:total|cpu).?time|m:ss/i;

function matchAt(pattern: RegExp, text: string, index: number): RegExpExecArray | null {
  pattern.lastIndex = index;
  return pattern.exec(text);
}

/** The unit of the number that ends at `end`. `attached` is the part of it that was written without a blank. */
export function unitAfter(line: string, end: number, attached = ''): string {
  if (!attached && (end === line.length || line[end] === ',')) return '';
  // In `12.5 ± 0.3 ms` the unit follows the spread.
  const spread = attached ? null : matchAt(SPREAD, line, end);
  let unit = spread?.[1] ?? attached.replace(/^[([](.*)[)\]]$/, '$1');
  let position = end + (spread?.[0].length ?? 0);
  for (;;) {
    const per = matchAt(PER, line, position);
    if (per) return `${unit}/${per[1]}`;
    // Only a multiple, as in `11k req/s`, leaves room for more.
    const next = /^[kKMGT]?$/.test(unit) ? matchAt(NEXT_WORD, line, position) : null;
    if (!next) return unit;
    position += next[0].length;
    const word = next[1] ?? next[2] ?? next[3];
    if (word === 'min' && matchAt(MINIMUM, line, position)) return unit;
    const endsClause = next[3] !== undefined && (matchAt(CLAUSE_END, line, position) || matchAt(PER, line, position));
    if (!isKnownUnit(word) && !endsClause) return unit;
    unit = unit ? `${unit} ${word}` : word;
  }
}

/** Text that is one number, with a known unit or none, as the number and the unit; otherwise null. */
export function splitQuantity(text: string): [number: string, unit: string] | null {
  const joined = text.replace(/(?<=\d)\s(?=[\p{L}%/])/u, '');
  const number = dropUnit(joined);
  const unit = joined.slice(number.length);
  return (isPlainNumber(number) || hasSeparators(number)) && (!unit || isKnownUnit(unit)) ? [number, unit] : null;
}

/** Whether a unit is one letter that as often ends a name: `4k`, `7B`, `3d`. */
export function isDoubtfulUnit(unit: string): boolean {
  return /^[kKMGTPBbdhm]$/.test(unit);
}

/** Whether a key says that `1:30` is a length of time, and not a time of day. */
export function namesDuration(key: string): boolean {
  return NAMES_DURATION.test(key);
}

/** What a cell measures, or null for text. `1:30` counts only if it is known to be a duration. */
export function quantityOf(cell: Cell, isDuration: boolean): Quantity | null {
  if (cell.verbatim) return null;
  if (cell.literal) return isPlainNumber(cell.text) ? { value: Number(cell.text), unit: cell.unit ?? '' } : null;
  if (!/^[-+.]?\d/.test(cell.text)) return null;
  const [number, unit] = splitQuantity(cell.text) ?? [];
  if (number && unit && isPlainNumber(number)) return { value: Number(number), unit };
  const seconds =
    secondsOfParts(cell.text) ??
    (isDuration || cell.unit ? secondsOfClock(cell.text, cell.unit?.startsWith('h')) : null);
  return seconds === null ? null : { value: seconds, unit: 's' };
}

function clockUnit(line: string, end: number): string {
  return matchAt(CLOCK_UNIT, line, end)?.[1] ?? '';
}

/** The cell for a value in a line, with the unit that follows it. */
export function valueCell(line: string, { value, quoted, unit: attached, end }: Value): Cell {
  if (quoted) return { text: value, literal: false, verbatim: true };
  const cell = textCell(value);
  const unit = cell.literal || hasSeparators(value) ? unitAfter(line, end, attached) : clockUnit(line, end);
  return { text: value, literal: cell.literal, unit };
}
