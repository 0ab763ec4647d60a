import { NO_VALUE, type Row, textCell } from '../values/cell.js';
import type { Literal } from './object-literal.js';

/**
 * The cells of a parsed object. Nested objects give dotted keys, and so do the lists that hold them, by position:
 * `jobs.0.read.iops`. Any other list is one cell of JSON, and null is a missing value.
 */
export function flatten(members: Iterable<[string | number, Literal]>, prefix = '', row: Row = new Map()): Row {
  for (const [name, value] of members) {
    let key = prefix + name;
    while (row.has(key)) key += '_';
    if (value instanceof Map) flatten(value, `${key}.`, row);
    else if (!Array.isArray(value)) {
      const isWord = !value.isString && (value.text === 'true' || value.text === 'false');
      const isNull = !value.isString && value.text === 'null';
      row.set(
        key,
        isNull ? NO_VALUE : isWord ? { text: value.text, literal: true } : textCell(value.text, value.isString),
      );
    } else if (holdsObject(value)) flatten(value.entries(), `${key}.`, row);
    else row.set(key, textCell(listText(value), true));
  }
  return row;
}

function holdsObject(value: Literal): boolean {
  return Array.isArray(value) ? value.some(holdsObject) : value instanceof Map;
}

function listText(value: Literal): string {
  if (!('text' in value)) return `[${Array.from(value.values(), listText).join(',')}]`;
  return value.isString ? JSON.stringify(value.text) : value.text;
}
