/**
 * In `1.87 usr + 0.01 sys = 1.88` or `1.9 MiB => 131 KiB`, the word before the link is no key: it is the last term, or its
 * unit. Which name the figures should have cannot be told, so such an assignment is left out, and its line pointed out.
 */
import { isKnownUnit } from '../../../result/unit-scales.js';
import { isDigitAt, matchEnd } from './characters.js';
import { unitAfter } from './quantity.js';
import type { Value } from './value.js';

const OPERATOR = '[+*/×÷−^]';
const NUMBER = String.raw`\d[\d.,]{0,24}`;
const UNIT = String.raw`(?: ?[\p{L}%/]{1,16})?`;
const sticky = (source: string): RegExp => new RegExp(source, 'uy');

/** These match where a key starts. A dash is mostly a separator, so it counts only between two numbers. */
const AFTER_OPERATOR = String.raw`(?:[\p{L}\d%)] {1,4}${OPERATOR}|(?<![^\s(])${NUMBER}${UNIT} {1,4}-) {1,4}`;
const IN_QUANTITY = sticky(String.raw`(?<=${AFTER_OPERATOR}${NUMBER} (?:\p{L}{1,8}/)?)|(?<=${AFTER_OPERATOR})\d`);
const NAMED_TERM = sticky(String.raw`(?<=[\p{L}\d%)](?: ${OPERATOR} |[+*]))`);
const AFTER_NUMBER = sticky(String.raw`(?<=(?<![^\s(=])(${NUMBER}) (?:\p{L}{1,8}/)?)`);

/** Matches after the value before a key where the sign between them may only set two assignments apart. */
const SEPARATOR = sticky(String.raw`(?: [^\s,;]{1,16})? ${OPERATOR} `);

/** Matches after a value that is the first term of a sum whose result follows. */
const FURTHER_TERMS = sticky(String.raw`${UNIT}(?: {1,4}(?:${OPERATOR}|-) {1,4}${NUMBER}${UNIT}){1,8} ?\)? ?=(?![=>])`);

/** A key and its link, by their places in a line. `floor` is where the value before it ends, or 0. */
export interface Linked {
  start: number;
  keyEnd: number;
  link: string;
  floor: number;
}

function isUnitOfNumber(line: string, { start, keyEnd, link, floor }: Linked, value: Value): boolean {
  // `n=5 ms=3` is two assignments, and `min` is mostly a minimum.
  const key = line.slice(start, keyEnd);
  if (link === '=' && (line[keyEnd] === '=' || key === 'min')) return false;
  AFTER_NUMBER.lastIndex = start;
  const number = isKnownUnit(key) && AFTER_NUMBER.exec(line)?.[1];
  if (!number) return false;
  if (link !== '=' || isKnownUnit(unitAfter(line, value.end, value.unit) ?? '')) return true;
  // Nor is there a unit in `n = 3 ms = 1` or `step 10 k = 3`.
  return floor < start - 1 && (key.length > 1 || /\D/.test(number));
}

/** Whether a key with a numeric value is a part of a calculation, or that value is. */
export function isArithmetic(line: string, linked: Linked, value: Value): boolean {
  const { start, link, floor } = linked;
  if (line[value.end] === ' ' && matchEnd(FURTHER_TERMS, line, value.end) >= 0) return true;
  // Most keys follow a comma, a word or nothing.
  const before = line[start - 1] === ' ' ? start - 2 : start - 1;
  if (before < 0 || !(isDigitAt(line, before) || '+*/×÷−^- '.includes(line[before]))) return false;
  const isColon = link === ':' || link === '：';
  if (!isColon && (matchEnd(IN_QUANTITY, line, start) >= 0 || isUnitOfNumber(line, linked, value))) return true;
  if (matchEnd(NAMED_TERM, line, start) < 0) return false;
  const maySeparate = isColon || line[before] === '/';
  return !(maySeparate && floor > 0 && matchEnd(SEPARATOR, line, floor) === start);
}
