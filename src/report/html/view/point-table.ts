import { ABSENT, marginText, timeText } from '../../text/figures.js';
import { formatRank, isAhead, rankMargin } from '../../text/rank.js';
import type { Dimension } from '../model/dimensions.js';
import { type Measure, WALL_TIME } from '../model/measures.js';
import type { Row } from '../model/rows.js';
import { h } from './element.js';
import type { Sweep } from './explorer.js';
import { type Column, sortableTable } from './table.js';

function dimensionColumn({ name, kind, of, describe }: Dimension, select: (row: Row) => void): Column<Row> {
  const text = (row: Row) => describe(of(row));
  const opener = (row: Row) =>
    h(
      'button',
      { type: 'button', class: 'link', 'aria-label': `Show ${row.name}`, click: () => select(row) },
      text(row),
    );
  return {
    header: name,
    numeric: kind === 'number',
    cell: kind === 'case' ? opener : text,
    key: kind === 'number' ? (row) => of(row) as number : text,
  };
}

function measureColumn({ label, of, format }: Measure): Column<Row> {
  const cell = ({ point }: Row) => {
    const value = of(point);
    return value === null ? ABSENT : format(value);
  };
  return { header: label, numeric: true, cell, key: ({ point }) => of(point) };
}

/** A failure stands where the time would, which is in sight even on a narrow screen. */
const TIME: Column<Row> = {
  header: WALL_TIME.label,
  numeric: true,
  cell: ({ point }) => h('span', { class: point.status !== 'ok' && 'badge bad' }, timeText(point)),
  key: ({ point }) => WALL_TIME.of(point),
};

const MARGIN: Column<Row> = {
  header: '95%',
  numeric: true,
  cell: ({ point }) => h('span', { class: 'muted' }, marginText(point)),
  key({ point }) {
    const interval = WALL_TIME.interval(point);
    return interval && (interval[1] - interval[0]) / (WALL_TIME.of(point) || 1);
  },
};

const RANK: Column<Row> = {
  header: 'Ratio',
  numeric: true,
  cell: ({ rank }) =>
    rank &&
    h('span', { class: rank.standing === 'baseline' ? 'badge' : isAhead(rank) && 'badge good' }, formatRank(rank)),
  key: ({ rank }) => rank?.ratio,
};

const RANK_MARGIN: Column<Row> = {
  header: '95%',
  numeric: true,
  cell: ({ rank }) => h('span', { class: 'muted' }, rankMargin(rank)),
  key: ({ rank }) => rank?.interval && rank.interval[1] / rank.ratio,
};

const WARNINGS: Column<Row> = {
  header: 'Warnings',
  cell: ({ point }) => point.warnings.map(({ code }) => h('span', { class: 'badge caution' }, code)),
  key: ({ point }) => point.warnings.at(0)?.code,
};

/** A row for each point of a benchmark. Columns that no row would fill are left out. */
export function pointTable({ rows, dimensions, measures }: Sweep, select: (row: Row) => void): HTMLElement {
  const labels = dimensions.filter(({ kind, levels }) => kind !== 'runtime' || levels.length > 1);
  const filled = (column: Column<Row>) => rows.some((row) => (column.key(row) ?? null) !== null);
  const figures = [
    MARGIN,
    RANK,
    RANK_MARGIN,
    WARNINGS,
    ...measures.filter((measure) => measure !== WALL_TIME).map(measureColumn),
  ];
  const columns = [...labels.map((dimension) => dimensionColumn(dimension, select)), TIME, ...figures.filter(filled)];
  return sortableTable(`Points of ${rows[0].point.benchmark}`, rows, columns);
}
