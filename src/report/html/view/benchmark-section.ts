import { visibleName } from '../../text/phrases.js';
import { rankLegend } from '../../text/rank.js';
import { dimensionsOf } from '../model/dimensions.js';
import { measuresOf } from '../model/measures.js';
import type { Row } from '../model/rows.js';
import { type Child, fill, h } from './element.js';
import { explorer } from './explorer.js';
import { pointDetail } from './point-detail.js';
import { pointTable } from './point-table.js';
import type { Resizer } from './resizing.js';

/** One benchmark: its charts, its warnings, the chosen point up close, and its table. */
export function benchmarkSection(rows: Row[], resizer: Resizer, titled: boolean, warnings: Child): HTMLElement {
  const sweep = { rows, dimensions: dimensionsOf(rows), measures: measuresOf(rows.map(({ point }) => point)) };
  const name = visibleName(rows[0].point.benchmark);
  const detail = h('section', { class: 'card detail', 'aria-label': `The chosen point of ${name}`, tabindex: '-1' });
  let chosen = rows.findLast(({ point }) => point.wall) ?? rows[0];

  const drawDetail = () => fill(detail, pointDetail(chosen, sweep, resizer.widthPx));
  function select(row: Row): void {
    chosen = row;
    drawDetail();
    detail.scrollIntoView({ block: 'nearest' });
  }
  resizer.track(drawDetail);

  const ranks = new Map(rows.flatMap(({ point, rank }) => (rank ? [[point, rank] as const] : [])));
  const legend = rankLegend(ranks).map((sentence) => h('p', { class: 'muted footnote' }, sentence));
  return h(
    'section',
    { class: 'stack' },
    h('h2', { class: titled ? 'benchmark' : 'unseen' }, name),
    sweep.measures.length > 0 && explorer(sweep, resizer, select),
    warnings,
    detail,
    h('div', { class: 'card' }, pointTable(sweep, select), legend),
  );
}
