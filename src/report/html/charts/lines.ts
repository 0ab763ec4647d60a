import { areaY, dot, line, type Markish, ruleX } from '@observablehq/plot';
import { groupBy } from '../../../result/group.js';
import { type Axis, axisOver, callsForLog, shortNumber, ticksOf, trimZeros } from '../model/axis.js';
import type { Dimension } from '../model/dimensions.js';
import type { Row } from '../model/rows.js';
import { draw, labelledAxis, locator, roomFor } from './canvas.js';
import { type Look, lookOf } from './palette.js';
import type { Panel, PanelSettings } from './panel.js';

/** What the panels of a line chart share. */
export interface LineSettings extends PanelSettings {
  x: Dimension;
  y: Axis;
  series: Dimension | undefined;
}

/** With less room than this for each, a line's markers hide the line. */
const MARKER_ROOM_PX = 12;

/** Failed points have no value, so they are marked in a strip this far above the chart. */
const FAILURE_STRIP_PX = 14;

/** A line for each series against a numeric parameter, in the band of its interval. A missing value breaks a line. */
export function linePanel(rows: Row[], settings: LineSettings): Panel {
  const { measure, widthPx, x, y, series } = settings;
  const xOf = (row: Row) => x.of(row) as number;
  const xAxis = axisOver(x.levels as number[], callsForLog(x.levels as number[]));
  const height = Math.round(Math.min(400, Math.max(250, widthPx * 0.56)));
  const yTicks = ticksOf(y, Math.floor(height / 44));
  const yLabel = (value: number) => trimZeros(measure.format(value));
  const xTicks = parameterTicks(x.levels as number[], xAxis, widthPx - 100);
  const lines = groupBy(rows, (row) => series?.of(row)).map((same) => same.sort((a, b) => xOf(a) - xOf(b)));
  const marginTop = FAILURE_STRIP_PX + 10;

  const canvas = draw({
    width: widthPx,
    height,
    marginTop,
    marginLeft: roomFor(yTicks.map(yLabel)),
    marginRight: 22,
    marginBottom: 42,
    x: { ...xAxis, inset: 10 },
    y: { ...y, inset: 8, clamp: true },
    marks: [
      labelledAxis('x', xTicks, shortNumber, { label: x.name }),
      labelledAxis('y', yTicks, yLabel),
      lines.map((same) => seriesMarks(same, lookOf(series?.levels.indexOf(series.of(same[0])) ?? 0), settings)),
    ],
  });

  const [xAt, yAt] = [locator(canvas, 'x'), locator(canvas, 'y')];
  const spots = lines.flat().flatMap((item) => {
    const value = measure.of(item.point);
    if (value === null && item.point.status === 'ok') return [];
    return [{ item, x: xAt(xOf(item)), y: value === null ? marginTop - FAILURE_STRIP_PX : yAt(value) }];
  });
  return { canvas, spots };
}

function seriesMarks(rows: Row[], { color, symbol, dash }: Look, settings: LineSettings): Markish {
  const { measure, widthPx } = settings;
  const x = (row: Row) => settings.x.of(row);
  const y = ({ point }: Row) => measure.of(point) ?? Number.NaN;
  // An interval can reach below zero, which a logarithmic axis does not have.
  const bound = (end: 0 | 1) => (row: Row) =>
    Math.max(settings.y.domain[0], measure.interval(row.point)?.[end] ?? Number.NaN);
  const isAlone = (_: Row, i: number) => [rows[i - 1], rows[i + 1]].every((row) => !row || Number.isNaN(y(row)));
  const marked = rows.length * MARKER_ROOM_PX <= widthPx ? rows : rows.filter(isAlone);
  const failed = rows.filter(({ point }) => point.status !== 'ok');
  return [
    areaY(rows, { x, y1: bound(0), y2: bound(1), fill: color, fillOpacity: 0.18 }),
    ruleX(rows.filter(isAlone), { x, y1: bound(0), y2: bound(1), stroke: color, strokeOpacity: 0.3, strokeWidth: 6 }),
    line(rows, { x, y, stroke: color, strokeWidth: 2, strokeDasharray: dash }),
    dot(marked, { x, y, symbol, r: 4, fill: color, stroke: 'var(--surface)', strokeWidth: 1 }),
    dot(failed, { x, frameAnchor: 'top', dy: -FAILURE_STRIP_PX, symbol: 'times', r: 5, stroke: color, strokeWidth: 2 }),
  ];
}

/** The measured values where they fit and are evenly spread, since those are what a reader looks up. */
function parameterTicks(values: number[], axis: Axis, widthPx: number): number[] {
  const place = (value: number) => (axis.type === 'linear' ? value : Math.log(value + (axis.constant ?? 0)));
  const pixelsPerUnit = widthPx / (place(axis.domain[1]) - place(axis.domain[0]));
  const roomPx = roomFor(values.map(shortNumber));
  const fit = values.every((value, i) => i === 0 || (place(value) - place(values[i - 1])) * pixelsPerUnit >= roomPx);
  return fit ? values : ticksOf(axis, Math.max(3, Math.min(10, Math.floor(widthPx / 52))));
}
