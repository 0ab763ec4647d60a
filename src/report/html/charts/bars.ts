import { barX, ruleX, ruleY, text } from '@observablehq/plot';
import { clip } from '../../text/width.js';
import { type Axis, ticksOf, trimZeros } from '../model/axis.js';
import type { Dimension } from '../model/dimensions.js';
import { describeMeasure } from '../model/measures.js';
import type { Row } from '../model/rows.js';
import { CHARACTER_PX, draw, grid, locator, roomFor } from './canvas.js';
import { lookOf } from './palette.js';
import type { Panel, PanelSettings } from './panel.js';

/** What a bar chart is told. */
export interface BarSettings extends PanelSettings {
  series: Dimension;
  /** Linear and holding zero, since a bar's length is its value. */
  x: Axis;
}

const BAR_PITCH_PX = 32;

/** Past this many bars colours would repeat, and suggest kinship where there is none. */
const MOST_COLORS = 8;

/** A labelled bar for each row, with a whisker for its interval. */
export function barPanel(rows: Row[], { measure, widthPx, series, x }: BarSettings): Panel {
  const labels = rows.map((row) => clip(series.describe(series.of(row)), Math.floor((widthPx * 0.36) / CHARACTER_PX)));
  const y = (_: Row, i: number) => i;
  const value = ({ point }: Row) => measure.of(point);
  const bound = (end: 0 | 1) => (row: Row) => measure.interval(row.point)?.[end];
  const caption = ({ point }: Row) => describeMeasure(measure, point);
  const colorOf = (row: Row) =>
    lookOf(series.levels.length > MOST_COLORS ? 0 : series.levels.indexOf(series.of(row))).color;
  const [marginLeft, marginRight] = [roomFor(labels), roomFor(rows.map(caption))];
  const ticks = ticksOf(x, Math.max(2, Math.min(8, Math.floor((widthPx - marginLeft - marginRight) / 80))));

  const canvas = draw({
    width: widthPx,
    height: rows.length * BAR_PITCH_PX + 36,
    marginTop: 6,
    marginBottom: 30,
    marginLeft,
    marginRight,
    x: { ...x, clamp: true, ticks, tickFormat: (tick) => trimZeros(measure.format(tick)), tickSize: 0, label: null },
    y: { type: 'band', domain: rows.map(y), padding: 0.3, tickFormat: (i) => labels[i], tickSize: 0, label: null },
    color: { type: 'identity' },
    marks: [
      grid('x', ticks),
      barX(rows, { y, x1: 0, x2: value, fill: colorOf, rx: 2 }),
      ruleX([0], { stroke: 'var(--line)' }),
      ruleY(rows, { y, x1: bound(0), x2: bound(1), stroke: 'var(--text)', strokeWidth: 1.5, marker: 'tick' }),
      text(rows, {
        y,
        x: (row) => Math.max(0, bound(1)(row) ?? value(row) ?? 0),
        text: caption,
        fill: ({ point }) => (point.status === 'ok' ? 'var(--text)' : 'var(--bad)'),
        textAnchor: 'start',
        dx: 8,
      }),
    ],
  });
  const [xAt, yAt] = [locator(canvas, 'x'), locator(canvas, 'y')];
  return { canvas, byRow: true, spots: rows.map((item, i) => ({ item, x: xAt(value(item) ?? 0), y: yAt(i) })) };
}
