import type { ParamValue, Point, Result } from '../../result/result.js';
import { claimName, namesIn, own } from '../text/keys.js';

/** The value of one CSV field. Null, undefined and non-finite numbers leave it empty. */
export type CsvCell = ParamValue | undefined;

/** A column of CSV: its header, and how to read its cell from a row. */
export type CsvColumn<Row> = [header: string, read: (row: Row) => CsvCell];

const NUMERIC = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;

/** What spreadsheets take for the start of a formula, in its full-width forms too. */
const FORMULA = /^(?:[\t\r]|\s*[-+=@＝＋－＠])/;

function csvField(cell: CsvCell, separator: string): string {
  const plain = typeof cell === 'number' && !Number.isFinite(cell) ? '' : String(cell ?? '');
  const text = FORMULA.test(plain) && !NUMERIC.test(plain) ? `'${plain}` : plain;
  // Semicolons and tabs are quoted too: a spreadsheet that splits at them would find a new, unguarded cell.
  return /["\r\n;\t]/.test(text) || text.includes(separator) ? `"${text.replaceAll('"', '""')}"` : text;
}

/**
 * One record, quoted as RFC 4180 asks, without its line ending. Text that a spreadsheet would run as a formula gets a
 * leading apostrophe; numbers, and text such as `-1.5e3` that is one, do not.
 */
export function csvLine(cells: readonly CsvCell[], separator = ','): string {
  const line = cells.map((cell) => csvField(cell, separator)).join(separator);
  // Readers skip an empty line, which would lose the record.
  return line === '' && cells.length === 1 ? '""' : line;
}

/** A header and a record for each row, each ended by CRLF. */
export function csvDocument<Row>(rows: Row[], columns: CsvColumn<Row>[]): string {
  const records = rows.map((row) => csvLine(columns.map(([, read]) => read(row))));
  return `${[csvLine(columns.map(([header]) => header)), ...records].join('\r\n')}\r\n`;
}

/** A column for each parameter of any row. A null value is written out, since an empty field means "has none". */
export function paramColumns<Row extends Pick<Point, 'params'>>(rows: Row[], taken: Set<string>): CsvColumn<Row>[] {
  return namesIn(rows, 'params').map((name) => [
    claimName(taken, name, 'param_'),
    ({ params }) => (Object.hasOwn(params, name) ? (params[name] ?? 'null') : null),
  ]);
}

/** A result as CSV: a row for each point, and a column for each figure, parameter and metric. */
export function toCSV({ points, environments }: Result): string {
  const names: CsvColumn<Point>[] = [
    ['benchmark', (point) => point.benchmark],
    ['case', (point) => point.case],
  ];
  const figures: CsvColumn<Point>[] = [
    ['runtime', (point) => environments[point.environment].runtime],
    ['runtime_version', (point) => environments[point.environment].version],
    ['status', (point) => point.status],
    ['calls', (point) => point.calls],
    ['wall_ns', ({ wall }) => wall?.estimate],
    ['wall_low_ns', ({ wall }) => wall?.interval?.[0]],
    ['wall_high_ns', ({ wall }) => wall?.interval?.[1]],
    ...(['mean', 'sd', 'min', 'p25', 'median', 'p75', 'p99', 'max'] as const).map(
      (key): CsvColumn<Point> => [`wall_${key}_ns`, ({ wall }) => wall?.[key]],
    ),
    ['samples', ({ wall }) => wall?.count],
    ['cpu_ns', ({ cpu }) => cpu?.estimate],
    ['cpu_user_ns', ({ cpu }) => cpu?.user],
    ['cpu_system_ns', ({ cpu }) => cpu?.system],
    ['allocated_bytes', ({ memory }) => memory?.allocated],
    ['peak_bytes', ({ memory }) => memory?.peak],
    ['retained_bytes', ({ memory }) => memory?.retained],
  ];
  const remarks: CsvColumn<Point>[] = [
    ['outputs', ({ outputs }) => (outputs.length > 0 ? JSON.stringify(outputs) : null)],
    ['warnings', ({ warnings }) => warnings.map(({ code }) => code).join(' ')],
    ['error_phase', ({ error }) => error?.phase],
    ['error', ({ error }) => error?.message],
  ];
  const taken = new Set([...names, ...figures, ...remarks].map(([header]) => header));
  const params = paramColumns(points, taken);
  const metrics = namesIn(points, 'metrics').map(
    (name): CsvColumn<Point> => [claimName(taken, name, 'metric_'), (point) => own(point.metrics, name)],
  );
  return csvDocument(points, [...names, ...params, ...figures, ...metrics, ...remarks]);
}
