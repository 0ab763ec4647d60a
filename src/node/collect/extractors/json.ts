import { flatten } from '../syntax/flatten.js';
import { LiteralReader } from '../syntax/object-literal.js';
import type { Row } from '../values/cell.js';
import type { Extractor } from './extractor.js';

/** Gives a row for each line that is a JSON object or a Python dictionary, or for each object of a file that is one document. */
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
  const reader = new LiteralReader(text.trim());
  const objects = [reader.read()].flat();
  const isWhole = reader.position === text.trim().length;
  return isWhole && objects.every((object) => object instanceof Map) ? objects.map((object) => flatten(object)) : null;
}
