/** Decides which columns a benchmark's table has: those that were asked for, or those that tell the reader something. */
import { PERCENTILES } from '../../result/derived.js';
import type { Point } from '../../result/result.js';
import { namesIn } from './field-names.js';
import { type Figure, metricFigures, standardFigures } from './figures.js';

/** The columns that are more than a number. `time` and `ratio` each come with their interval. */
const DRAWN = ['time', 'bar', 'samples', 'ratio'] as const;

/** A column of a table. */
export type ColumnChoice = (typeof DRAWN)[number] | Figure;

/** A figure this close to its neighbour in every row only repeats it. The collector's threads add about as much. */
const REPEATS_WITHIN = 0.15;

/** The names that choose a column, besides those of metrics. */
export function columnNames(): string[] {
  return [...DRAWN, ...standardFigures().map(({ key }) => key), 'metrics', 'all'];
}

/** What `--columns` calls a column. */
export function keyOf(column: ColumnChoice): string {
  return typeof column === 'string' ? column : column.key;
}

/** Throws a `RangeError` unless each name is that of a column, or of a metric of these points. */
export function checkColumns(names: readonly string[] | undefined, points: Point[]): void {
  if (names === undefined) return;
  const known = [...columnNames(), ...namesIn(points, 'metrics')];
  const choices = `choose from ${known.join(', ')}`;
  if (!Array.isArray(names) || names.length === 0) throw new RangeError(`columns must be a list of names: ${choices}`);
  const stranger = names.findIndex((name) => !known.includes(name));
  if (stranger >= 0) throw new RangeError(`there is no column ${JSON.stringify(names[stranger])}: ${choices}`);
}

function repeats(points: Point[], figure: Figure, neighbour: (point: Point) => number | null | undefined): boolean {
  return points.every((point) => {
    const [value, other] = [figure.value(point), neighbour(point)];
    return value === null || (typeof other === 'number' && Math.abs(value - other) <= REPEATS_WITHIN * other);
  });
}

function isTelling(figure: Figure, points: Point[]): boolean {
  const { key, value } = figure;
  if (key === 'ops') return points.some(({ command, mode }) => command === undefined && mode !== 'first-call');
  if (key === 'p50' || key === 'p99') return points.some(({ latency }) => latency);
  if (key === 'cpu') return !repeats(points, figure, ({ wall }) => wall?.estimate);
  if (key === 'peak') return !repeats(points, figure, ({ memory }) => memory?.allocated);
  if (key === 'retained') return points.some((point) => (value(point) ?? 0) >= 0.5);
  return !(key in PERCENTILES || key === 'first' || key === 'calls');
}

/** The columns of one benchmark's points. `names` have passed `checkColumns`. */
export function chooseColumns(points: Point[], names?: readonly string[]): ColumnChoice[] {
  const figures = [...standardFigures(), ...metricFigures(points)];
  const filled = figures.filter(({ value }) => points.some((point) => value(point) !== null));
  if (!names) {
    // A bar means nothing without another beside it.
    const picture = points.length > 1 ? 'bar' : 'samples';
    return ['time', picture, 'ratio', ...filled.filter((figure) => isTelling(figure, points))];
  }
  const named = (name: string): ColumnChoice[] => {
    if (name === 'all') return [...DRAWN, ...filled];
    const standard = [...DRAWN, ...figures].filter((column) => keyOf(column) === name);
    const metric = figures.filter((figure) => figure.key === 'metrics' && figure.name === name);
    // A metric may be called `bytes` or `max`, and is then what the user means.
    return metric.length > 0 && name !== 'time' ? metric : standard;
  };
  return [...new Set(names.flatMap(named))];
}

/** Says why a percentile that was asked for is missing, unless the result's own notes do. */
export function columnNotes(points: Point[], names: readonly string[] = []): string[] {
  const lacking = standardFigures().filter(
    ({ key, value }) =>
      names.includes(key) &&
      key in PERCENTILES &&
      points.some((point) => point.wall && point.latency === undefined && value(point) === null),
  );
  if (lacking.length === 0) return [];
  const list = lacking.map(({ name }) => name).join(', ');
  return [`No reading of ${list}: percentiles are those of single calls, which latency: true or --latency times.`];
}
