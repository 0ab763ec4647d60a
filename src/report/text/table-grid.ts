/** Decides the rows and columns of one benchmark's terminal table. */
import { groupBy } from '../../result/group.js';
import { describeParams, paramsKey } from '../../result/params.js';
import type { Point } from '../../result/result.js';
import { ABSENT, type Figure, figuresOf, marginText, timeText } from './figures.js';
import type { Band, Cell, Column, Grid, RowGroup } from './grid.js';
import { visibleName } from './phrases.js';
import { formatRank, type Rank } from './rank.js';

/** What the table knows of the whole result. */
export interface TableContext {
  /** The series of each environment. */
  series: string[];
  ranks: Map<Point, Rank>;
  marksOf(point: Point): string;
}

/** One case at one combination of parameters, in each series that measured it. */
type Row = { first: Point; bySeries: Map<string, Point> };

/** The rows of one combination. A case that a series measured twice gets a second row, so that no point is hidden. */
function rowsOf(points: Point[], series: string[]): Row[] {
  return groupBy(points, (point) => point.case).flatMap((same) => {
    const rows: Row[] = [];
    for (const repeats of groupBy(same, (point) => series[point.environment])) {
      for (const [i, point] of repeats.entries()) {
        rows[i] ??= { first: point, bySeries: new Map() };
        rows[i].bySeries.set(series[point.environment], point);
      }
    }
    return rows;
  });
}

function column(header: string, points: (Point | undefined)[], cellOf: (point: Point) => Cell): Column {
  return { header, cells: points.map((point) => (point ? cellOf(point) : { text: '' })) };
}

function timeColumns(points: (Point | undefined)[], { ranks, marksOf }: TableContext): Column[] {
  const rankCell = (point: Point): Cell => {
    const rank = ranks.get(point);
    return { text: rank ? formatRank(rank) : '', tone: rank?.standing === 'fastest' ? 'good' : undefined };
  };
  return [
    column('time', points, (point) => ({ text: timeText(point), tone: point.status === 'ok' ? 'strong' : 'bad' })),
    column('95%', points, (point) => ({ text: marginText(point), tone: 'faint' })),
    { ...column('', points, (point) => ({ text: marksOf(point), tone: 'caution' })), left: true },
    column('ratio', points, rankCell),
  ];
}

function figureColumn(header: string, points: (Point | undefined)[], { text }: Figure): Column[] {
  if (!points.some((point) => point && text(point) !== null)) return [];
  return [column(header, points, (point) => ({ text: text(point) ?? (point.status === 'ok' ? ABSENT : '') }))];
}

function bandsOf(points: Point[], rows: Row[], context: TableContext): Band[] {
  const names = [...new Set(points.map((point) => context.series[point.environment]))];
  const series = names.map((name) => ({ name, points: rows.map((row) => row.bySeries.get(name)) }));
  const several = series.length > 1;
  return [
    ...series.map(({ name, points }) => ({ title: several ? name : '', columns: timeColumns(points, context) })),
    ...figuresOf(points).map((figure) => ({
      title: several ? figure.name : '',
      columns: series.flatMap(({ name, points }) => figureColumn(several ? name : figure.name, points, figure)),
    })),
  ];
}

/** Cases under their parameters, runtimes side by side. With one case, the parameters themselves label the rows. */
export function benchmarkGrid(points: Point[], context: TableContext): Grid {
  const combinations = groupBy(points, ({ params }) => paramsKey(params)).map((same) => rowsOf(same, context.series));
  const rows = combinations.flat();
  const bands = bandsOf(points, rows, context);
  if (isOneCaseSweep(points)) {
    const labels = rows.map(({ first }) => describeParams(first.params));
    return { corner: 'parameters', groups: [{ heading: '', labels }], bands };
  }
  const groups = combinations.map(
    (same): RowGroup => ({
      heading: describeParams(same[0].first.params),
      labels: same.map(({ first }) => visibleName(first.case)),
    }),
  );
  return { corner: 'case', groups, bands };
}

/** Whether points are one case along parameters, so that the case's name need not be repeated in every row. */
export function isOneCaseSweep(points: Point[]): boolean {
  return points.every((point) => point.case === points[0].case && Object.keys(point.params).length > 0);
}
