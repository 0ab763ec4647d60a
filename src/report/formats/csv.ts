import { describesCalls, PERCENTILES, type Percentile, rateOf } from '../../result/derived.js';
import { unitOf } from '../../result/metric-units.js';
import type { ParamValue, Point, Result } from '../../result/result.js';
import { claimName, namesIn, own } from '../text/field-names.js';
import type { Rank } from '../text/rank.js';
import { ranksInOrder } from '../text/rank-points.js';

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

/** Ratios, rates and the times of single calls. */
function derivedColumns(ranks: Map<Point, Rank | null>): CsvColumn<Point>[] {
  return [
    ['ratio', (point) => ranks.get(point)?.ratio],
    ['ratio_low', (point) => ranks.get(point)?.interval?.[0]],
    ['ratio_high', (point) => ranks.get(point)?.interval?.[1]],
    ['ratio_against', (point) => ranks.get(point)?.against],
    ['ops_per_s', (point) => rateOf(point)],
    ['bytes_per_s', (point) => rateOf(point, 'bytes')],
    ['items_per_s', (point) => rateOf(point, 'items')],
    ['work_bytes', ({ work }) => work?.bytes],
    ['work_items', ({ work }) => work?.items],
    ['first_call_ns', ({ firstCallNs }) => firstCallNs],
    ['latency_calls', ({ latency }) => latency?.count],
    ...(Object.keys(PERCENTILES) as Percentile[]).map(
      (key): CsvColumn<Point> => [`latency_${key}_ns`, ({ latency }) => latency?.[key]],
    ),
  ];
}

/** A result as CSV: a row for each point, and a column for each figure, parameter and metric. */
export function toCSV(result: Result): string {
  return rankedCSV(result, ranksInOrder(result));
}

/** The same from ranks that are already known, for a saved page, which has no Wasm to work them out. */
export function rankedCSV({ points, environments }: Result, ranks: readonly (Rank | null)[]): string {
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
    ...(['mean', 'sd', 'min', 'p25', 'median', 'p75'] as const).map(
      (key): CsvColumn<Point> => [`wall_${key}_ns`, ({ wall }) => wall?.[key]],
    ),
    // Averaging hides the tail, so the p99 of batches would pass for a far better one than the calls have.
    ['wall_p99_ns', (point) => (describesCalls(point) ? point.wall?.p99 : null)],
    ['wall_max_ns', ({ wall }) => wall?.max],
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
  // These give way to a user's names, since `ratio` is a likely metric.
  const derived = derivedColumns(new Map(points.map((point, i) => [point, ranks[i]]))).map(
    ([header, read]): CsvColumn<Point> => [claimName(taken, header, 'wall_'), read],
  );
  // Last, so that every other column has the same name and place whether or not the metrics have units.
  const units = namesIn(points, 'metrics').flatMap((name, i): CsvColumn<Point>[] =>
    points.some((point) => unitOf(point, name))
      ? [[claimName(taken, `${metrics[i][0]}_unit`, 'metric_'), (point) => unitOf(point, name)]]
      : [],
  );
  return csvDocument(points, [...names, ...params, ...figures, ...metrics, ...remarks, ...derived, ...units]);
}
