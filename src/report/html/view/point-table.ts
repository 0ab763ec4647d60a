import { ABSENT, marginText } from '../../figures.js';
import { formatRank } from '../../rank.js';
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
  header: 'Relative',
  numeric: true,
  cell: ({ rank }) => rank && h('span', { class: rank.standing === 'fastest' && 'badge good' }, formatRank(rank)),
  key: ({ rank }) => rank?.ratio,
};

const troublesOf = ({ point }: Row): string[] => [
  ...(point.status === 'ok' ? [] : [point.status]),
  ...new Set(point.warnings.map(({ code }) => code)),
];

const TROUBLES: Column<Row> = {
  header: 'Notes',
  cell: (row) =>
    troublesOf(row).map((text) => h('span', { class: `badge ${text === row.point.status ? 'bad' : 'caution'}` }, text)),
  key: (row) => troublesOf(row)[0],
};

/** A row for each point of a benchmark. Columns that no row would fill are left out. */
export function pointTable({ rows, dimensions, measures }: Sweep, select: (row: Row) => void): HTMLElement {
  const labels = dimensions.filter(({ kind, levels }) => kind !== 'runtime' || levels.length > 1);
  const filled = (column: Column<Row>) => rows.some((row) => (column.key(row) ?? null) !== null);
  const figures = [
    measureColumn(WALL_TIME),
    MARGIN,
    RANK,
    TROUBLES,
    ...measures.filter((measure) => measure !== WALL_TIME).map(measureColumn),
  ];
  const columns = [...labels.map((dimension) => dimensionColumn(dimension, select)), ...figures.filter(filled)];
  return sortableTable(`Points of ${rows[0].point.benchmark}`, rows, columns);
}
