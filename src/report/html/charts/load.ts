import { dot, line, text } from '@observablehq/plot';
import { rateOf } from '../../../result/derived.js';
import { groupBy } from '../../../result/group.js';
import { formatRate, formatTime } from '../../../result/units.js';
import { axisOver, callsForLog, shortNumber, ticksOf, trimZeros } from '../model/axis.js';
import type { Dimension } from '../model/dimensions.js';
import type { Row } from '../model/rows.js';
import { draw, labelledAxis, locator, roomFor } from './canvas.js';
import { lookOf } from './palette.js';
import type { Panel } from './panel.js';

const HEIGHT_PX = 300;

/** The room that a tick's label needs. */
const TICK_PX = 80;

const x = ({ point }: Row): number => rateOf(point) as number;
const y = ({ point }: Row): number => point.latency?.p50 as number;
const tail = ({ point }: Row): number => point.latency?.p99 as number;
const clients = ({ point }: Row): number => point.params.concurrency as number;

/** Latency against throughput: a line for each series through its levels of concurrency, which turns up at a limit. */
export function loadPanel(rows: Row[], series: Dimension | undefined, widthPx: number): Panel {
  const timesNs = [...rows.map(y), ...rows.map(tail)];
  const yAxis = callsForLog(timesNs) ? axisOver(timesNs, true) : axisOver([0, ...timesNs], false);
  const xAxis = axisOver([0, ...rows.map(x)], false);
  const yTicks = ticksOf(yAxis, 6);
  const yLabel = (ns: number): string => trimZeros(formatTime(ns));
  const xTicks = ticksOf(xAxis, Math.max(3, Math.floor(widthPx / TICK_PX) - 1));
  const curves = groupBy(rows, (row) => series?.of(row)).map((same) => same.sort((a, b) => clients(a) - clients(b)));
  const canvas = draw({
    width: widthPx,
    height: HEIGHT_PX,
    marginTop: 16,
    marginLeft: roomFor(yTicks.map(yLabel)),
    marginRight: 36,
    marginBottom: 42,
    x: { ...xAxis, inset: 10 },
    y: { ...yAxis, inset: 8 },
    marks: [
      labelledAxis('x', xTicks, (rate) => (rate ? trimZeros(formatRate(rate)) : '0'), { label: 'calls a second' }),
      labelledAxis('y', yTicks, yLabel),
      curves.map((curve) => {
        const { color, symbol, dash } = lookOf(series?.levels.indexOf(series.of(curve[0])) ?? 0);
        return [
          line(curve, { x, y: tail, stroke: color, strokeOpacity: 0.35, strokeDasharray: dash }),
          line(curve, { x, y, stroke: color, strokeWidth: 2, strokeDasharray: dash }),
          dot(curve, { x, y, symbol, r: 4, fill: color, stroke: 'var(--surface)', strokeWidth: 1 }),
          text(curve, {
            x,
            y,
            text: (row) => shortNumber(clients(row)),
            dx: 8,
            dy: 8,
            textAnchor: 'start',
            fill: color,
          }),
        ];
      }),
    ],
  });
  const [xAt, yAt] = [locator(canvas, 'x'), locator(canvas, 'y')];
  return { canvas, spots: curves.flat().map((item) => ({ item, x: xAt(x(item)), y: yAt(y(item)) })) };
}
