import { dot, line } from '@observablehq/plot';
import { formatShare } from '../../text/profile-text.js';
import { axisOver, callsForLog, shortNumber, ticksOf } from '../model/axis.js';
import type { ShareLine } from '../model/profile.js';
import { type Canvas, draw, labelledAxis, roomFor } from './canvas.js';
import { lookOf } from './palette.js';

const HEIGHT_PX = 220;
const TICK_PX = 90;

/** Each function's share of a call against a parameter. Those that grow are drawn heavier. */
export function sharesChart(lines: ShareLine[], parameter: string, widthPx: number): Canvas {
  const values = lines[0].shares.map(({ value }) => value);
  const x = axisOver(values, callsForLog(values));
  const y = axisOver([0, ...lines.flatMap(({ shares }) => shares.map(({ share }) => share))], false);
  const yTicks = ticksOf(y, 4);
  return draw({
    width: widthPx,
    height: HEIGHT_PX,
    marginTop: 12,
    marginLeft: roomFor([formatShare(1)]),
    marginRight: 28,
    marginBottom: 42,
    x: { ...x, inset: 8 },
    y: { ...y, inset: 6 },
    marks: [
      labelledAxis('x', ticksOf(x, Math.max(Math.floor(widthPx / TICK_PX), 2)), shortNumber, { label: parameter }),
      labelledAxis('y', yTicks, formatShare),
      lines.map(({ shares, grows }, i) => {
        const { color, symbol } = lookOf(i);
        return [
          line(shares, { x: 'value', y: 'share', stroke: color, strokeWidth: grows ? 3 : 1.25 }),
          dot(shares, { x: 'value', y: 'share', fill: color, symbol, r: 3.5 }),
        ];
      }),
    ],
  });
}
