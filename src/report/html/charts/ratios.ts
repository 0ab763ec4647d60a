import { dot, rect, ruleX, ruleY, type TextOptions, text } from '@observablehq/plot';
import type { ComparisonRow, Verdict } from '../../../analysis/types.js';
import { formatChange } from '../../text/comparison-text.js';
import { formatRatio } from '../../text/rank.js';
import { clip } from '../../text/width.js';
import { extent, trimZeros } from '../model/axis.js';
import { CHARACTER_PX, draw, labelledAxis, locator, roomFor } from './canvas.js';
import type { Panel } from './panel.js';

/** A comparison's row that has a ratio. */
export type RatioRow = ComparisonRow & { ratio: number };

/** What a chart of ratios is told. */
export interface RatioSettings {
  threshold: number;
  widthPx: number;
  nameOf(row: ComparisonRow): string;
}

/** Under this width names go above their marks, since beside them they would leave the marks no room. */
const NARROW_PX = 560;

/** The roundest changes come first, and take the room. */
const TICK_CHOICES = [
  1, 2, 0.5, 10, 0.1, 100, 0.01, 1000, 5, 0.2, 1.5, 1.2, 0.8, 0.6, 1.1, 0.9, 1.05, 0.95, 1.02, 0.98,
];

const colorOf = ({ verdict }: { verdict: Verdict }): string =>
  verdict === 'slower' ? 'var(--bad)' : verdict === 'faster' ? 'var(--good)' : 'var(--muted)';

/** The nearest round change at or beyond a ratio, so that the axis can end in a label. `direction` is 1 for upwards. */
function roundedOut(ratio: number, direction: number): number {
  const isChange = ratio > 0.5 && ratio < 2;
  const amount = isChange ? ratio - 1 : ratio;
  const step = 10 ** Math.floor(Math.log10(Math.abs(amount)));
  return (isChange ? 1 : 0) + direction * Math.ceil((direction * amount) / step - 1e-9) * step;
}

function ratioTicks([min, max]: number[], widthPx: number): number[] {
  const gap = (Math.log(max / min) * 52) / widthPx;
  const ticks = [1, min, max].filter((tick, i) => i === 0 || Math.abs(Math.log(tick)) >= gap);
  for (const choice of TICK_CHOICES) {
    const hasRoom = ticks.every((tick) => Math.abs(Math.log(tick / choice)) >= gap);
    if (hasRoom && choice >= min && choice <= max) ticks.push(choice);
  }
  return ticks;
}

function tickFormat(ratio: number): string {
  return ratio === 1 ? '0' : trimZeros(ratio >= 2 ? formatRatio(ratio) : formatChange(ratio));
}

/** Each row's change with its interval, over the band of changes that the threshold allows. */
export function ratioPanel(rows: RatioRow[], { threshold, widthPx, nameOf }: RatioSettings): Panel<RatioRow> {
  const isNarrow = widthPx < NARROW_PX;
  const caption = (row: RatioRow) => `${formatChange(row.ratio)} ${row.verdict}`;
  const captionPx = roomFor(rows.map(caption));
  const namePx = isNarrow ? Math.max(80, widthPx - captionPx) : widthPx * 0.4;
  const names = rows.map((row) => clip(nameOf(row), Math.floor(namePx / CHARACTER_PX)));
  const band = [1 / (1 + threshold), 1 + threshold];
  const [least, most] = extent([0.98, 1.02, ...band, ...rows.map(({ ratio }) => ratio)]);
  // One wild interval must not squeeze the rest, so the axis follows intervals only this far beyond the ratios.
  const reach = most / least;
  const [low, high] = extent([least, most, ...rows.flatMap(({ interval }) => interval ?? [])]);
  const domain = [roundedOut(Math.max(low, least / reach), -1), roundedOut(Math.min(high, most * reach), 1)];
  const [marginLeft, marginRight] = isNarrow ? [4, 4] : [roomFor(names), captionPx];
  const ticks = ratioTicks(domain, widthPx - marginLeft - marginRight);
  const y = (_: RatioRow, i: number) => i;
  const bound = (end: 0 | 1) => (row: RatioRow) => row.interval && Math.max(domain[0], row.interval[end]);
  const label = (side: 'left' | 'right'): TextOptions => {
    if (isNarrow) return { y, frameAnchor: side, dy: -14 };
    return { y, frameAnchor: side, textAnchor: side === 'left' ? 'end' : 'start', dx: side === 'left' ? -8 : 8 };
  };

  const canvas = draw({
    width: widthPx,
    height: rows.length * (isNarrow ? 42 : 26) + 40,
    marginTop: 32,
    marginBottom: 8,
    marginLeft,
    marginRight,
    x: { type: 'log', domain, clamp: true, inset: 10 },
    y: { type: 'point', domain: rows.map(y), axis: null },
    color: { type: 'identity' },
    marks: [
      rect([band], { x1: band[0], x2: band[1], fill: 'var(--muted)', fillOpacity: 0.12 }),
      labelledAxis('x', ticks, tickFormat, { anchor: 'top' }),
      ruleX([1], { stroke: 'var(--muted)' }),
      ruleY(rows, { y, x1: bound(0), x2: bound(1), stroke: colorOf, strokeWidth: 2, strokeLinecap: 'round' }),
      dot(rows, { y, x: (row) => row.ratio, r: 4.5, fill: colorOf, stroke: 'var(--surface)', strokeWidth: 1 }),
      text(rows, { ...label('left'), text: (_, i) => names[i], fill: 'var(--text)' }),
      text(rows, { ...label('right'), text: caption, fill: colorOf }),
    ],
  });
  const [xAt, yAt] = [locator(canvas, 'x'), locator(canvas, 'y')];
  return { canvas, byRow: true, spots: rows.map((item, i) => ({ item, x: xAt(item.ratio), y: yAt(i) })) };
}
