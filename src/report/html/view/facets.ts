import { describeRank } from '../../text/rank.js';
import type { Panel } from '../charts/panel.js';
import type { Facet } from '../model/layout.js';
import { describeMeasure, type Measure } from '../model/measures.js';
import type { Row } from '../model/rows.js';
import { withCursor } from './cursor.js';
import { type Child, h } from './element.js';
import { paged } from './paged.js';

/** What a grid of panels is told. */
export interface GridSettings {
  measure: Measure;
  widthPx: number;
  select(row: Row): void;
}

/** Any narrower, and the labels of an axis leave little room for the chart. */
const LEAST_PANEL_PX = 320;
const MOST_COLUMNS = 3;
/** Whole rows, whether one, two or three panels fit across. */
const PANELS_A_PAGE = 6;
/** The same as the gap of `.facets` in the style sheet. */
const GAP_PX = 20;

function tooltip({ point, name, rank }: Row, measure: Measure): Child {
  const interval = measure.interval(point);
  const standing = interval && rank && describeRank(rank);
  const lines = [interval && `95% interval ${interval.map(measure.format).join(' to ')}`, standing];
  return [
    h('div', {}, name),
    h('strong', {}, describeMeasure(measure, point)),
    lines.map((line) => line && h('div', { class: 'muted' }, line)),
    point.error && h('div', { class: 'bad clamped' }, point.error.message),
    point.warnings.length > 0 && h('div', { class: 'caution' }, point.warnings.map(({ code }) => code).join(', ')),
  ];
}

/** Small charts side by side, as many across as fit. Past the first few rows they are drawn on request. */
export function facetGrid(
  facets: Facet[],
  { measure, widthPx, select }: GridSettings,
  drawPanel: (rows: Row[], widthPx: number) => Panel,
): Child {
  const fitting = Math.max(1, Math.min(MOST_COLUMNS, facets.length, Math.floor(widthPx / LEAST_PANEL_PX)));
  const columns = facets.length === 4 ? Math.min(2, fitting) : fitting;
  const panelPx = Math.floor((widthPx - GAP_PX * (columns - 1)) / columns);
  const grid = h('div', { class: 'facets' });
  grid.style.gridTemplateColumns = `repeat(${columns}, minmax(0, 1fr))`;
  const render = ({ title, rows }: Facet) => {
    const label = [measure.label, title].filter(Boolean).join(', ');
    const chart = withCursor(drawPanel(rows, panelPx), { label, describe: (row) => tooltip(row, measure), select });
    return h('figure', {}, title && h('figcaption', {}, title), chart);
  };
  return [grid, paged(facets, { into: grid, size: PANELS_A_PAGE, noun: 'panels', render })];
}
