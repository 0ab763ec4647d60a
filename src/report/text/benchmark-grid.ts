/** Decides the rows and columns of one benchmark's terminal table. */
import { groupBy } from '../../result/group.js';
import { describeParams, paramsKey } from '../../result/params.js';
import type { Point } from '../../result/result.js';
import { bar, sparkline } from './block-charts.js';
import type { ColumnChoice } from './columns.js';
import { ABSENT, type Figure, marginText, timeText } from './figures.js';
import type { Band, Cell, Column, Grid, RowGroup } from './grid.js';
import { visibleName } from './phrases.js';
import { formatRank, isAhead, isTimed, type Rank, rankMargin } from './rank.js';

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

/** Each point's time as a share of the longest in its group, whichever series that is in. */
function sharesOf(groups: Point[][]): Map<Point, number> {
  return new Map(
    groups.flatMap((group) => {
      const timed = group.filter(isTimed).filter(({ wall }) => wall.estimate > 0);
      const longestNs = timed.reduce((most, { wall }) => Math.max(most, wall.estimate), 0);
      return timed.length > 1 ? timed.map((point) => [point, point.wall.estimate / longestNs] as const) : [];
    }),
  );
}

type Drawing = TableContext & { shares: Map<Point, number> };

function marksColumn(points: (Point | undefined)[], textOf: (point: Point) => string): Column {
  return { ...column('', points, (point) => ({ text: textOf(point), tone: 'caution' })), left: true };
}

function drawnColumns(name: Exclude<ColumnChoice, Figure>, points: (Point | undefined)[], drawing: Drawing): Column[] {
  const { ranks, marksOf, shares } = drawing;
  const toneOf = (point: Point) => (isAhead(ranks.get(point)) ? 'good' : undefined);
  const picture = (header: string, draw: (point: Point) => string) => [
    { ...column(header, points, (point) => ({ text: draw(point), tone: toneOf(point) ?? 'faint' })), left: true },
  ];
  const rankText = (rank: Rank | undefined) => (rank ? formatRank(rank) : '');
  switch (name) {
    case 'time':
      return [
        column('time', points, (point) => ({ text: timeText(point), tone: point.status === 'ok' ? 'strong' : 'bad' })),
        column('95%', points, (point) => ({ text: marginText(point), tone: 'faint' })),
        marksColumn(points, marksOf),
      ];
    case 'bar':
      return picture('', (point) => (shares.has(point) ? bar(shares.get(point) ?? 0) : ''));
    case 'samples':
      return picture('samples', (point) => (isTimed(point) ? sparkline(point.wall.samples) : ''));
    case 'ratio':
      return [
        column('ratio', points, (point) => ({ text: rankText(ranks.get(point)), tone: toneOf(point) })),
        column('95%', points, (point) => ({ text: rankMargin(ranks.get(point)), tone: 'faint' })),
      ];
  }
}

function figureColumn(header: string, points: (Point | undefined)[], { text }: Figure): Column {
  return column(header, points, (point) => ({ text: text(point) ?? (point.status === 'ok' ? ABSENT : '') }));
}

function bandsOf(points: Point[], rows: Row[], choices: ColumnChoice[], drawing: Drawing): Band[] {
  const names = [...new Set(points.map((point) => drawing.series[point.environment]))];
  const series = names.map((name) => ({ name, points: rows.map((row) => row.bySeries.get(name)) }));
  // Failures and warnings stand beside the time, and must show without it too.
  const troubleOf = (point: Point) => (point.status === 'ok' ? drawing.marksOf(point) : point.status);
  const troubles = (some: (Point | undefined)[]) => (choices.includes('time') ? [] : [marksColumn(some, troubleOf)]);
  if (series.length === 1) {
    const [{ points: all }] = series;
    const columnsOf = (choice: ColumnChoice) =>
      typeof choice === 'string' ? drawnColumns(choice, all, drawing) : [figureColumn(choice.name, all, choice)];
    return [...choices.map(columnsOf), troubles(all)].map((columns) => ({ title: '', columns }));
  }
  const drawn = choices.filter((choice) => typeof choice === 'string');
  const figureBand = (figure: Figure): Band => {
    const having = series.filter((one) => one.points.some((point) => point && figure.value(point) !== null));
    const shown = having.length > 0 ? having : series;
    return { title: figure.name, columns: shown.map((one) => figureColumn(one.name, one.points, figure)) };
  };
  return [
    ...series.map((one) => ({
      title: one.name,
      columns: [...drawn.flatMap((name) => drawnColumns(name, one.points, drawing)), ...troubles(one.points)],
    })),
    ...choices.filter((choice) => typeof choice !== 'string').map(figureBand),
  ];
}

/** Cases under their parameters, runtimes side by side. With one case, the parameters themselves label the rows. */
export function benchmarkGrid(points: Point[], choices: ColumnChoice[], context: TableContext): Grid {
  const byParams = groupBy(points, ({ params }) => paramsKey(params));
  const combinations = byParams.map((same) => rowsOf(same, context.series));
  const rows = combinations.flat();
  const shares = sharesOf(isOneCaseSweep(points) ? [points] : byParams);
  const bands = bandsOf(points, rows, choices, { ...context, shares });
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
