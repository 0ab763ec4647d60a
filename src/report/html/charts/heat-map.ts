import { cell, dot, type ScaleOptions, scale, text } from '@observablehq/plot';
import { type Axis, axisOver, callsForLog, shortNumber, ticksOf } from '../model/axis.js';
import type { Dimension } from '../model/dimensions.js';
import type { Row } from '../model/rows.js';
import { draw, locator, roomFor } from './canvas.js';
import type { Panel, PanelSettings } from './panel.js';

/** What the panels of a heat map share. */
export interface HeatSettings extends PanelSettings {
  x: Dimension;
  y: Dimension;
  color: Axis;
}

/** Viridis rises steadily in lightness, so it reads the same to every kind of colour vision and on either theme. */
const SCHEME = 'viridis';

/** Above this place on the scheme, dark text has more contrast than light. */
const LIGHT_FROM = 0.55;

/** Where a value lies on an axis, from 0 to 1. */
export function fractionAlong(axis: Axis): (value: number) => number {
  return scale({ x: { ...axis, range: [0, 1] } }).apply;
}

/** The colours of a heat map from least to most, as a CSS gradient. */
export function heatGradient(): string {
  const { apply } = scale({ color: { type: 'linear', scheme: SCHEME, domain: [0, 10] } });
  return `linear-gradient(to right, ${Array.from({ length: 11 }, (_, i) => apply(i))})`;
}

function bandAxis({ name, levels }: Dimension, mostTicks: number): ScaleOptions {
  const stride = Math.ceil(levels.length / Math.max(1, Math.floor(mostTicks)));
  const round = ticksOf(axisOver(levels as number[], false), Math.min(10, Math.max(2, mostTicks)));
  const isEven = stride > 1 && !callsForLog(levels as number[]) && round.every((tick) => levels.includes(tick));
  const ticks = isEven ? round : levels.filter((_, i) => i % stride === 0);
  return { type: 'band', domain: levels, ticks, tickFormat: shortNumber, tickSize: 0, padding: 0, label: name };
}

/** A cell for each pair of values of two numeric parameters, with its figure written in where there is room. */
export function heatPanel(rows: Row[], { measure, widthPx, x, y, color }: HeatSettings): Panel {
  const labelRoom = ({ levels }: Dimension) => roomFor((levels as number[]).map(shortNumber));
  const marginLeft = labelRoom(y) + 22;
  const innerWidth = widthPx - marginLeft - 12;
  const innerHeight = Math.min(420, widthPx, Math.max(120, y.levels.length * 36));
  const [cellWidth, cellHeight] = [innerWidth / x.levels.length, innerHeight / y.levels.length];
  const value = ({ point }: Row) => measure.of(point) ?? Number.NaN;
  const caption = (row: Row) => measure.format(value(row));
  const measured = rows.filter(({ point }) => measure.of(point) !== null);
  const failed = rows.filter(({ point }) => point.status !== 'ok');
  const captioned = cellHeight >= 18 && cellWidth + 12 >= roomFor(measured.map(caption)) ? measured : [];
  const isRoomy = Math.min(cellWidth, cellHeight) >= 14;
  const place = { x: x.of, y: y.of };
  const fraction = fractionAlong(color);
  const captions = (light: boolean, fill: string) =>
    text(
      captioned.filter((row) => fraction(value(row)) > LIGHT_FROM === light),
      { ...place, text: caption, fill, fontSize: 11 },
    );

  const canvas = draw({
    width: widthPx,
    height: innerHeight + 48,
    marginTop: 6,
    marginBottom: 42,
    marginLeft,
    marginRight: 12,
    x: { ...bandAxis(x, innerWidth / (labelRoom(x) + 6)), round: false },
    y: { ...bandAxis(y, innerHeight / 22), round: false, reverse: true },
    color: { type: 'linear', scheme: SCHEME, domain: [0, 1] },
    marks: [
      cell(measured, {
        ...place,
        fill: (row) => fraction(value(row)),
        ...(isRoomy ? { inset: 1, rx: 2 } : { shapeRendering: 'crispEdges' }),
      }),
      captions(true, 'black'),
      captions(false, 'white'),
      dot(failed, { ...place, symbol: 'times', r: isRoomy ? 5 : 2, stroke: 'var(--bad)', strokeWidth: 2 }),
    ],
  });
  const [xAt, yAt] = [locator(canvas, 'x'), locator(canvas, 'y')];
  return { canvas, spots: rows.map((item) => ({ item, x: xAt(x.of(item)), y: yAt(y.of(item)) })) };
}
