import { forEachAssignment, type KeyRules } from '../assignments.js';
import { type Row, textCell } from '../cell.js';
import { forEachLine } from '../lines.js';
import type { Value } from '../value.js';
import type { Extractor } from './extractor.js';

/** Gives one row of all the `key LINK value` assignments in a file. */
export const autoExtractor: Extractor = {
  source: 'output',
  extract(text, { keyRules, warn }) {
    const values = new Map<string, Value>();
    const repeated = new Set<string>();
    forEachLine(text, (line) => {
      forEachAssignment(line, keyRules, (assignment) => {
        const known = values.size;
        if (values.set(assignment.key, assignment).size === known) repeated.add(assignment.key);
      });
    });
    for (const key of repeated) warn(`"${key}" is assigned more than once; the last value is kept`, key);
    const row: Row = new Map();
    for (const [key, { value, quoted }] of values) row.set(detach(key), textCell(detach(value), quoted));
    return { rows: [row], rest: () => withoutAssignments(text, keyRules) };
  },
};

/** A slice keeps the whole text it was cut from alive, which would hold every log of a sweep in memory. */
function detach(slice: string): string {
  return Buffer.from(slice).toString();
}

function withoutAssignments(text: string, keyRules: KeyRules): string {
  const kept: string[] = [];
  let keptFrom = 0;
  forEachLine(text, (line, offset) => {
    forEachAssignment(line, keyRules, ({ start, end }) => {
      kept.push(text.slice(keptFrom, offset + start));
      keptFrom = offset + end;
    });
  });
  return kept.join('') + text.slice(keptFrom);
}
