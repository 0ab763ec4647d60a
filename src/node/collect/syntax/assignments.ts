/**
 * Finds `key LINK value` in a line. The scan goes from link to link, reading the key backwards and the value forwards,
 * and never returns to text it has passed. One pattern for the whole assignment would take quadratic time on long words.
 */
import { isArithmetic } from '../values/arithmetic.js';
import { isBlankAt, matchEnd } from '../values/characters.js';
import { isNumeric, readValue, type Value } from '../values/value.js';
import { annotatedKeyStart, keyStart, namedKeyStart, weirdKeyStart } from './key.js';
import { isCount } from './label.js';

/** One `key LINK value`, which takes up the line from `start` to just before `end`. */
export interface Assignment extends Value {
  key: string;
  start: number;
  /** Where the link or value before it ends, which is as far back as its label can reach. */
  floor: number;
}

/** What counts as a key, beyond letters, digits, `_` and `-`. */
export interface KeyRules {
  /** Keys to recognise as they are written, spaces and brackets included. */
  keys?: readonly string[];
  /** All the text before a link is its key. */
  weirdKeywords?: boolean;
}

/** The first sign of a link. */
const LINK_START = /[=:＝：→]|-(?=>)/g;

/** Runs of `=` and `:` are matched whole, so that `==` and `::` can be passed over. */
const LINK = /=+>?|:+|->|[＝：→]/y;

/** These match at a colon that belongs to something else, and take in the rest of that thing. */
const URL_REST = /:\/\/[^\s"'<>]*/y;
const DRIVE_REST = /(?<=(?<![\w-])[A-Za-z]):\\\S*/y;
const TIME_REST = /(?<=(?<![\p{L}\d_-])\d{1,5}|\d[T_-]\d\d):\d[\d:.]{0,40}|(?<=\b(?:hh?|mm?)):(?:mm|ss)\b(?::ss)?/uy;

/** Matches after the link in `Time (unit: ms): 5`, where a weird key goes on. */
const BRACKET_THEN_LINK = /[^()[\]]{0,80}[)\]][ \t]{0,80}(?:[=:]|-{1,40}>)/y;

/** Matches after the colon in `Results: time = 5` or `INFO:root:time=5`, where a key follows and not a value. */
const KEY_THEN_LINK =
  /(?:(?<=:)[\w.]{1,80}:)?[\p{L}_][\p{L}\p{M}\p{N}_.-]{0,200}[ \t]{0,80}(?:=[ \t]{0,80}[^\s=>]|:[ \t]{1,80}\S|[-=]{1,40}>[ \t]{0,80}[-+.]?\d)|(?<= )\d{1,9}=\d/uy;

/** The assignments of one cleaned line (see `cleanLine`), from left to right, in time linear in its length. */
export function findAssignments(line: string, rules: KeyRules = {}): Assignment[] {
  const found: Assignment[] = [];
  forEachAssignment(line, rules, (assignment) => found.push(assignment));
  return found;
}

/** As `findAssignments`, without holding them all: one line can have millions. `onUnsure` hears where one is left out. */
export function forEachAssignment(
  line: string,
  rules: KeyRules,
  visit: (assignment: Assignment) => void,
  onUnsure?: (start: number) => void,
): void {
  let position = 0;
  let labelFloor = 0;
  for (;;) {
    const linkStart = matchEnd(LINK_START, line, position) - 1;
    if (linkStart < 0) return;
    const floor = position;
    const link = linkAt(line, linkStart);
    position = linkStart + link.length;
    if (link.length > 1 && !link.endsWith('>')) continue;
    const foreignEnd = link === ':' ? foreignColonEnd(line, linkStart) : -1;
    if (foreignEnd >= 0) {
      position = foreignEnd;
      continue;
    }
    if (rules.weirdKeywords && matchEnd(BRACKET_THEN_LINK, line, position) >= 0) continue;

    let keyEnd = linkStart;
    while (link === '->' && keyEnd > floor && line[keyEnd - 1] === '-') keyEnd--;
    while (keyEnd > floor && isBlankAt(line, keyEnd - 1)) keyEnd--;
    let start = rules.keys ? namedKeyStart(line, keyEnd, rules.keys) : -1;
    if (start < 0)
      start = rules.weirdKeywords ? weirdKeyStart(line, keyEnd, labelFloor) : keyStart(line, keyEnd, floor);
    const isAnnotated = start === keyEnd && !rules.weirdKeywords;
    if (isAnnotated) start = annotatedKeyStart(line, keyEnd, labelFloor);
    // `open(path): failed` and `Epoch 3: train loss` assign nothing, so only a number makes a key of these.
    const needsNumber = isAnnotated || (link === ':' && isCount(line, start, keyEnd));

    const value = start < keyEnd ? valueAfter(line, link, position) : null;
    if (value && (!needsNumber || isNumeric(value))) {
      const { quoted, unit, end } = value;
      const isPlain = rules.weirdKeywords || quoted || !isNumeric(value);
      if (!isPlain && isArithmetic(line, { start, keyEnd, link, floor: labelFloor }, value)) onUnsure?.(start);
      else visit({ key: line.slice(start, keyEnd), value: value.value, quoted, unit, start, end, floor: labelFloor });
      position = value.end;
    }
    labelFloor = position;
  }
}

function linkAt(line: string, start: number): string {
  return line[start + 1] === ' ' ? line[start] : line.slice(start, matchEnd(LINK, line, start));
}

/** Where the URL, Windows path or time of day around a colon ends, or -1 where the colon is a link. */
function foreignColonEnd(line: string, colon: number): number {
  if (line[colon + 1] === ' ') return -1;
  return Math.max(matchEnd(URL_REST, line, colon), matchEnd(DRIVE_REST, line, colon), matchEnd(TIME_REST, line, colon));
}

function valueAfter(line: string, link: string, linkEnd: number): Value | null {
  let start = linkEnd;
  while (isBlankAt(line, start)) start++;
  // `Heading: a=1` and `empty= a=1` assign `a` alone; `flags = N=1` assigns `flags`.
  const mayBeBare = link === ':' || (link === '=' && start > linkEnd && !isBlankAt(line, linkEnd - 2));
  return mayBeBare && matchEnd(KEY_THEN_LINK, line, start) >= 0 ? null : readValue(line, start);
}
