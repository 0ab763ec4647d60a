import { type Cell, type Cells, NO_VALUE, textCell } from '../values/cell.js';
import { isPlainNumber } from '../values/numbers.js';
import { type CsvRecord, readRecord } from './csv-record.js';
import type { Extractor, ExtractorContext } from './extractor.js';

const SEPARATORS = [',', ';', '\t'];

interface FoundTable {
  header: CsvRecord;
  records: CsvRecord[];
  /** The index of the line after its last row. */
  end: number;
}

/** Gives a row for each line of the tables in a file. A table is a line of names and the lines of values below it. */
export const csvExtractor: Extractor = {
  source: 'csv',
  joinsAssignments: true,
  extract(text, { warn }) {
    const lines = text.split('\n');
    const tables: Cells[][] = [];
    for (let index = 0; index < lines.length; index++) {
      const table = tableAt(lines, index);
      if (!table) continue;
      tables.push(toRows(table, warn));
      lines.fill('', index, table.end);
      index = table.end - 1;
    }
    if (tables.length === 0) warn('no CSV table found; one needs a line of two or more names above its values');
    return { rows: tables.flat(), rest: () => lines.join('\n') };
  },
};

function tableAt(lines: readonly string[], index: number): FoundTable | null {
  const candidates = SEPARATORS.filter((separator) => lines[index].includes(separator))
    .map((separator) => ({ separator, header: readRecord(lines, index, separator) }))
    .filter(({ header }) => !header.hasNumber && !header.assigns && filled(header) >= 2)
    .sort((a, b) => b.header.fields.length - a.header.fields.length);
  for (const { separator, header } of candidates) {
    const table = readRows(lines, index + header.lineCount, header, separator);
    if (table.records.length > 0) return table;
  }
  return null;
}

function readRows(lines: readonly string[], first: number, header: CsvRecord, separator: string): FoundTable {
  const table: FoundTable = { header, records: [], end: first };
  for (let index = first; index < lines.length; ) {
    const record = readRecord(lines, index, separator);
    const afterGap = index > table.end;
    index += record.lineCount;
    if (record.fields.length === 0) continue;
    const repeatsHeader = record.fields.join('\n') === header.fields.join('\n');
    if (repeatsHeader ? table.records.length === 0 : !isRow(record, table, afterGap)) break;
    if (!repeatsHeader) table.records.push(record);
    table.end = index;
  }
  return table;
}

/** Whether a line goes on with a table, or is a sentence, an assignment or the header of the next table. */
function isRow(record: CsvRecord, { header, records }: FoundTable, afterGap: boolean): boolean {
  const previous = records.at(-1);
  const fits = record.width >= header.fields.length && record.fields.length <= header.width;
  if (record.assigns) {
    // `sort/threads:2,0.5` is a row where the first column holds names.
    const holdsNames = !isPlainNumber(previous?.fields[0] ?? '');
    return fits && holdsNames && record.hasNumber && !record.fields[0].includes(' ');
  }
  // A row of the wrong length is taken, with a warning, only where it is plainly one of the table's.
  if (!fits) return previous !== undefined && !afterGap && record.width > 1 && record.hasNumber;
  if (record.hasNumber) return true;
  // Below a title or a line of group names, the line with more names is the header.
  if (previous === undefined) return !record.padded && !header.padded && filled(record) <= filled(header);
  return record.padded === previous.padded && !(afterGap && previous.hasNumber);
}

function filled({ fields }: CsvRecord): number {
  return fields.filter(Boolean).length;
}

function toRows({ header, records }: FoundTable, warn: ExtractorContext['warn']): Cells[] {
  const names = new Set<string>();
  const widest = records.reduce((most, { fields }) => Math.max(most, fields.length), header.fields.length);
  for (let i = 0; i < widest; i++) {
    let name = header.fields[i] || `column-${i + 1}`;
    while (names.has(name)) name += `-${i + 1}`;
    names.add(name);
  }
  if (records.some(({ width, fields }) => width < header.fields.length || fields.length > header.width)) {
    warn('a CSV row has more or fewer fields than its header; check that its values are in the right columns');
  }
  const keys = [...names];
  return records.map(({ fields }) => new CsvRow(keys, fields));
}

/** Shares its keys with the rest of its table: a map for each of a million rows would take a gigabyte. */
class CsvRow implements Cells {
  readonly keys: string[];
  readonly fields: string[];

  constructor(keys: string[], fields: string[]) {
    this.keys = keys;
    this.fields = fields;
  }

  [Symbol.iterator]() {
    const cell = (field?: string) => (field ? textCell(field) : NO_VALUE);
    return this.keys.map((key, i): [string, Cell] => [key, cell(this.fields[i])]).values();
  }
}
