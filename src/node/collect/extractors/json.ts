import { NO_VALUE, type Row, textCell } from '../cell.js';
import type { Extractor } from './extractor.js';

/**
 * Strings and numbers, with the `NaN` and `Infinity` that Python writes. Each is made a string that starts with a
 * letter for its kind before parsing, so that numbers stay as written and keys such as `"10"` stay in their place.
 */
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"?|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?|NaN|-?Infinity/g;
type Tagged = string | boolean | null | Tagged[] | TaggedObject;
type TaggedObject = { [key: string]: Tagged };

/** Gives a row for each line that is a JSON object, or for each object of a file that is one JSON document. */
export const jsonExtractor: Extractor = {
  source: 'json',
  extract(text, { warn }) {
    const whole = parseRows(text);
    if (whole) return { rows: whole, rest: () => '' };
    const lines = text.split('\n');
    const found: Row[][] = [];
    for (const [index, line] of lines.entries()) {
      const rows = parseRows(line);
      if (rows) {
        found.push(rows);
        lines[index] = '';
      } else if (/^\s*\{\s*["']/.test(line)) {
        warn(`line ${index + 1} is not valid JSON and gives no row`);
      }
    }
    if (found.length === 0) warn('no JSON object found; each needs a line of its own');
    return { rows: found.flat(), rest: () => lines.join('\n') };
  },
};

function parseRows(text: string): Row[] | null {
  if (!/^\s*(?:\[\s*)?\{/.test(text)) return null;
  try {
    const tagged = text.trim().replace(TOKEN, (token) => (token[0] === '"' ? `"s${token.slice(1)}` : `"n${token}"`));
    const objects = [JSON.parse(tagged) as Tagged].flat();
    return objects.every(isObject) ? objects.map((object) => flatten(object, '', new Map())) : null;
  } catch {
    return null;
  }
}

function isObject(value: Tagged): value is TaggedObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Nested objects give dotted keys; an array is one cell of JSON; null is a missing value. */
function flatten(object: TaggedObject, prefix: string, row: Row): Row {
  for (const [taggedKey, value] of Object.entries(object)) {
    let key = prefix + taggedKey.slice(1);
    while (row.has(key)) key += '_';
    if (isObject(value)) flatten(value, `${key}.`, row);
    else if (Array.isArray(value)) row.set(key, textCell(untag(value), true));
    else if (typeof value === 'string') row.set(key, textCell(value.slice(1), value[0] === 's'));
    else row.set(key, value === null ? NO_VALUE : { text: String(value), literal: true });
  }
  return row;
}

function untag(value: Tagged): string {
  return JSON.stringify(value).replace(TOKEN, (token) =>
    token[1] === 's' ? `"${token.slice(2)}` : token.slice(2, -1),
  );
}
