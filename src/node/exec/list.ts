import { contextAfter } from './shell-context.js';

/** What opens and closes a list. */
export interface ListDelimiters {
  left: string;
  right: string;
}

/** A list's items, and the index after its end. */
export interface List {
  items: string[];
  end: number;
}

const COMMAND_START = /(^|[;&|({!`\n]|(^|\s)(if|elif|while|until|then|do|else))\s*$/;
const TEST_OPERATOR = /\s(-[a-zA-Z]{1,2}|[!=]?=)\s/;

/** What a glob or a regular expression has between brackets: `a-z`, `!x`, `[:alpha:]`. */
const CHARACTER_CLASS = /^[!^]|^\[?:\w+:|^[_.]*([A-Za-z]-[A-Za-z]|\d+-\d+)+[_.-]*$/;

/** Reads the list that opens at an index. Null where the brackets are the shell's own, or never close. */
export function readList(text: string, start: number, delimiters: ListDelimiters): List | null {
  const before = text.slice(0, start);
  const { kind } = contextAfter(before);
  const list = splitItems(text, start + delimiters.left.length, delimiters, kind === 'bare');
  if (!list || before.endsWith('$')) return null;
  const items = list.items.map((item) => item.trim());
  const found = { items: items.length === 1 && items[0] === '' ? [] : items, end: list.end };
  if (delimiters.left !== '[') return found;

  const inside = text.slice(start + 1, list.end - 1);
  const isTest = /^\s/.test(inside) && (before.endsWith('[') || COMMAND_START.test(before));
  if (items.length > 1) return (isTest && TEST_OPERATOR.test(inside)) || /\$\{[#!]?\w+$/.test(before) ? null : found;
  return kind === 'bare' && !isShellSyntax(before, inside, text.slice(list.end)) ? found : null;
}

/** Whether brackets with no comma in them are a test, a subscript or part of a glob, and not a list of one item. */
function isShellSyntax(before: string, inside: string, after: string): boolean {
  const isTest = /^\[?\s+\S/.test(inside) || /\[\[\s(?!.*\]\])/s.test(before);
  const isSubscript = /\w$/.test(before) && /^\+?=/.test(after);
  const isGlob = CHARACTER_CLASS.test(inside) || /[*?]\S*$/.test(before) || /^\S*[*?]/.test(after);
  return isTest || isSubscript || isGlob;
}

/** Splits at the commas that are not escaped, quoted or within inner brackets. */
function splitItems(text: string, start: number, { left, right }: ListDelimiters, heedsQuotes: boolean): List | null {
  const items = [''];
  let depth = 0;
  let quote = '';
  for (let at = start; at < text.length; ) {
    const escaped = text[at] === '\\' && [left, right, ','].find((token) => text.startsWith(token, at + 1));
    let taken = text[at];
    if (escaped) {
      at++;
      taken = escaped;
    } else if (taken === '\\' && quote !== "'") taken = text.slice(at, at + 2);
    else if (quote) quote = taken === quote ? '' : quote;
    else if (text.startsWith(right, at)) {
      if (depth-- === 0) return { items, end: at + right.length };
    } else if (text.startsWith(left, at)) depth++;
    else if (heedsQuotes && `'"`.includes(taken) && text.includes(taken, at + 1)) quote = taken;
    else if (taken === ',' && depth === 0) {
      items.push('');
      at++;
      continue;
    }
    items[items.length - 1] += taken;
    at += taken.length;
  }
  return null;
}
