import { parse } from 'csv-parse/sync';
import { findAssignments } from '../syntax/assignments.js';
import { dropUnit, hasSeparators, isPlainNumber } from '../values/numbers.js';

/** A quoted field may hold line ends. The bound keeps a stray quote from making every line read the rest of the file. */
const MOST_LINES = 50;

/** A line of text read as CSV, with the signs that tell a table's line from a sentence with a comma. */
export interface CsvRecord {
  /** Trimmed, and without empty ones at the end. */
  fields: string[];
  /** The number of fields, empty ones at the end included. */
  width: number;
  lineCount: number;
  hasNumber: boolean;
  /** A blank follows a separator, as in a sentence. */
  padded: boolean;
  /** The first field is an assignment. */
  assigns: boolean;
}

/** Reads the record that starts at a line. */
export function readRecord(lines: readonly string[], index: number, separator: string): CsvRecord {
  const line = lines[index];
  const quoted = line.includes('"') ? readQuoted(lines, index, separator) : null;
  const fields = (quoted?.fields ?? line.split(separator)).map((field) => field.trim());
  const width = fields.length;
  while (fields.at(-1) === '') fields.pop();
  return {
    fields,
    width,
    lineCount: quoted?.lineCount ?? 1,
    hasNumber: fields.some((field) => isPlainNumber(dropUnit(field)) || hasSeparators(field)),
    padded: separator !== '\t' && line.replace(/"[^"]*"/g, '""').includes(`${separator} `),
    assigns: !line.startsWith('"') && findAssignments(fields[0] ?? '').length > 0,
  };
}

function readQuoted(lines: readonly string[], index: number, separator: string) {
  let quotes = 0;
  for (let end = index + 1; end <= Math.min(lines.length, index + MOST_LINES); end++) {
    quotes += lines[end - 1].split('"').length - 1;
    if (quotes % 2 === 1) continue;
    try {
      const records = parse(lines.slice(index, end).join('\n'), { delimiter: separator, trim: true });
      return { fields: records[0], lineCount: end - index };
    } catch {
      // Its quotes do not enclose fields, so they are ordinary characters.
      return null;
    }
  }
  return null;
}
