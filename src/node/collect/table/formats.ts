import { csvLine } from '../../../report/formats/csv.js';
import type { Cell } from '../values/cell.js';
import type { Table } from './table.js';

/** How CSV shows a missing value, as mcollector does. */
const MISSING = 'N/A';

/** The ways to write a table, by the name that `--format` takes. */
export const TABLE_FORMATS = {
  csv: tableToCSV,
  json: tableToJSON,
} satisfies Record<string, (table: Table, separator: string) => string>;

function tableToCSV({ columns, rows }: Table, separator: string): string {
  const texts = (row: (Cell | undefined)[]) => row.map((cell) => cell?.text ?? MISSING);
  const lines = rows.map((row) => csvLine(texts(row), separator));
  return `${[csvLine(columns, separator), ...lines].join('\n')}\n`;
}

/** Written by hand, because `JSON.stringify` would move keys such as `10` to the front and round long numbers. */
function tableToJSON({ columns, rows }: Table): string {
  const objects = rows.map((row) => {
    const members = columns.map((column, i) => `${JSON.stringify(column)}: ${cellToJSON(row[i])}`);
    return `\n  { ${members.join(', ')} }`;
  });
  return `[${objects.join(',')}\n]\n`;
}

function cellToJSON(cell: Cell | undefined): string {
  if (!cell) return 'null';
  // `007` may be a name, so it stays text. `+1`, `.5` and `5.` are numbers that JSON spells another way.
  if (!cell.literal || /^[-+]?0\d/.test(cell.text)) return JSON.stringify(cell.text);
  return cell.text
    .replace(/^\+/, '')
    .replace(/(?<!\d)\./, '0.')
    .replace(/\.(?!\d)/, '');
}
