import { parseNumber, type RangeName, rangeOf } from '../../space/axis-spec.js';
import { createGrid } from '../../space/grid.js';
import type { Range } from '../../space/range.js';
import { UsageError } from '../usage-error.js';
import { type ListDelimiters, readList } from './list.js';
import { appendValue } from './quote.js';
import { contextAfter } from './shell-context.js';
import { readValuesFile } from './values-file.js';

/** The values of one parameter of a command. */
export interface ValueSet {
  name: string;
  values: Range | readonly string[];
  /** Whether the values are shell text, as the items of a list are, and not data that must be quoted. */
  isShellText: boolean;
}

/** A command with holes in it. */
export interface Pattern {
  source: string;
  /** Literal text, first and last, in turns with the sets whose values go between. */
  parts: (string | ValueSet)[];
  /** The sets that are written in the pattern itself, from left to right. */
  sets: ValueSet[];
}

/** How to read a pattern. */
export interface PatternSyntax {
  /** The sets that `{name}` stands for. */
  named?: readonly ValueSet[];
  /** `[` and `]` by default. */
  delimiters?: ListDelimiters;
  /** Leaves lists and calls as text, so that only `{name}` is replaced. */
  namedOnly?: boolean;
}

type Found = { end: number } & ({ set: ValueSet } | Omit<ValueSet, 'name'>);

const CALL = /(?<![\p{L}\p{N}_$])(range|linspace|logspace|logrange|fromfile)\(((?:[^()]|\([^()]*\))*)(\)?)/uy;

/** `--seed=`, `--mode ` or `-j`, and then `VAR=`, each perhaps with an opening quote. */
const NAME_BEFORE = /(?:(?:^|\s)--?(\p{L}[\p{L}\p{N}_.-]*)(?:=|\s*)|([\p{L}_][\p{L}\p{N}_]*)=)['"]?$/u;

/** Finds the sets and placeholders in a command. Throws a `UsageError` for a set that is wrongly written. */
export function parsePattern(source: string, syntax: PatternSyntax = {}): Pattern {
  const { named = [], delimiters = { left: '[', right: ']' }, namedOnly } = syntax;
  const find = (at: number): Found | null => {
    const set = source[at] === '{' && named.find(({ name }) => source.startsWith(`{${name}}`, at));
    if (set) return source[at - 1] === '$' ? null : { set, end: at + set.name.length + 2 };
    if (namedOnly) return null;
    const list = source.startsWith(delimiters.left, at) && readList(source, at, delimiters);
    return list ? { values: list.items, isShellText: true, end: list.end } : readCall(source, at);
  };
  const escapable = [...named.map(({ name }) => `{${name}}`), ...(namedOnly ? [] : Object.values(delimiters))];

  const pattern: Pattern = { source, parts: [], sets: [] };
  let literal = '';
  for (let at = 0; at < source.length; ) {
    if (source[at] === '\\' && !(source[at + 1] === '\\' && contextAfter(source.slice(0, at)).kind === 'single')) {
      const kept = escapable.find((token) => source.startsWith(token, at + 1));
      const isEscape = kept !== undefined || (!namedOnly && callAt(source, at + 1) !== null);
      const taken = kept ?? source.charAt(at + 1);
      literal += isEscape ? taken : `\\${taken}`;
      at += 1 + taken.length;
      continue;
    }
    const found = find(at);
    if (!found) {
      literal += source[at++];
      continue;
    }
    let set: ValueSet;
    if ('set' in found) set = found.set;
    else {
      const written = source.slice(at, found.end);
      if (found.isShellText) refuseNesting(written, named);
      const name = nameFor(literal, pattern.sets, named);
      set = { name, values: found.values, isShellText: found.isShellText };
      pattern.sets.push(set);
    }
    pattern.parts.push(literal, set);
    literal = '';
    at = found.end;
  }
  pattern.parts.push(literal);
  return pattern;
}

function callAt(source: string, at: number): RegExpExecArray | null {
  CALL.lastIndex = at;
  return CALL.exec(source);
}

function readCall(source: string, at: number): Found | null {
  const [written, name, inside, closer] = callAt(source, at) ?? [];
  if (!written) return null;
  const end = at + written.length;
  if (name === 'fromfile' && closer) return { values: readValuesFile(inside), isShellText: false, end };
  const args = inside.split(',').map((argument) => parseNumber(argument.trim()));
  if (!closer || args.includes(undefined)) {
    // Within quotes it may be a program's own text, such as Python's range(n).
    if (contextAfter(source.slice(0, at)).kind !== 'bare') return null;
    throw new UsageError(`${written} ${closer ? 'must have numbers between its brackets' : 'has no closing bracket'}`);
  }
  try {
    const values = rangeOf(name === 'range' ? 'arange' : (name as RangeName), args as number[]);
    return { values, isShellText: false, end };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new UsageError(`${written}: ${error.message.replace(/\barange\(/, 'range(')}`);
  }
}

function refuseNesting(list: string, named: readonly ValueSet[]): void {
  const inner =
    named.map(({ name }) => `{${name}}`).find((placeholder) => list.includes(placeholder)) ??
    /\b((log)?range|linspace|logspace)\([\d\s,.-]+\)|\bfromfile\(/.exec(list)?.[0];
  if (inner) throw new UsageError(`the list ${list} holds ${inner}, but sets do not nest: write one pattern an item`);
}

function nameFor(before: string, earlier: readonly ValueSet[], named: readonly ValueSet[]): string {
  const taken = new Set([...named, ...earlier].map(({ name }) => name));
  const [, flag, variable] = NAME_BEFORE.exec(before) ?? [];
  const word = flag ?? variable;
  for (let count = 0; ; count++) {
    const name = word ? word + (count ? `_${count + 1}` : '') : `p${count}`;
    if (!taken.has(name)) return name;
  }
}

/** A pattern with one value for each set, by name. Data is quoted for the place where it stands, unless `raw`. */
export function fillPattern(pattern: Pattern, values: Readonly<Record<string, unknown>>, raw = false): string {
  let command = '';
  for (const [i, part] of pattern.parts.entries()) {
    if (typeof part === 'string') command += part;
    else if (raw || part.isShellText) command += String(values[part.name]);
    else command = appendValue(command, String(values[part.name]), pattern.parts[i + 1] as string, pattern.source);
  }
  return command;
}

/** A text at every combination of its sets, the last moving fastest: `-w node[1,2]` gives `-w node1`, `-w node2`. */
export function expandSets(text: string, delimiters?: ListDelimiters, most = Infinity): string[] {
  const pattern = parsePattern(text, { delimiters });
  const count = pattern.sets.reduce((product, { values }) => product * values.length, 1);
  if (count > most) throw new UsageError(`the sets in ${text} make ${count} texts, and the most is ${most}`);
  const grid = createGrid(pattern.sets.map(({ name, values }) => [name, values]));
  return Array.from({ length: grid.length }, (_, index) => fillPattern(pattern, grid.at(index)));
}
