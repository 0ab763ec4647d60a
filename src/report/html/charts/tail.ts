import { line } from '@observablehq/plot';
import { formatTime } from '../../../result/units.js';
import { axisOver, callsForLog, extent, ticksOf, trimZeros } from '../model/axis.js';
import type { TailStep } from '../model/tail.js';
import { type Canvas, draw, labelledAxis, roomFor } from './canvas.js';
import type { Look } from './palette.js';

/** The tail of one point. */
export interface TailLine {
  steps: TailStep[];
  look: Look;
  chosen: boolean;
}

const HEIGHT_PX = 240;

/** Room for the longest label, `p99.999`. */
const TICK_PX = 64;

const percentileLabel = (oneIn: number): string => `p${Number((100 - 100 / oneIn).toPrecision(12))}`;
const timeLabel = (ns: number): string => trimZeros(formatTime(ns));

/** Time against percentile, on an axis that gives each further nine as much room as the last. */
export function tailChart(lines: TailLine[], widthPx: number): Canvas {
  const steps = lines.flatMap((each) => each.steps);
  const times = steps.map(({ ns }) => ns);
  const y = axisOver(times, callsForLog(times));
  const yTicks = ticksOf(y, 5);
  const [, rarest] = extent([2, ...steps.map(({ oneIn }) => oneIn)]);
  const nines = Array.from({ length: Math.floor(Math.log10(rarest)) }, (_, i) => 10 ** (i + 1));
  const stride = Math.ceil(((nines.length + 2) * TICK_PX) / widthPx);
  const xTicks = [2, ...nines].filter((_, i) => i % stride === 0);
  return draw({
    width: widthPx,
    height: HEIGHT_PX,
    marginTop: 12,
    marginLeft: roomFor(yTicks.map(timeLabel)),
    marginRight: 28,
    marginBottom: 42,
    x: { type: 'log', domain: [1, rarest] },
    y: { ...y, inset: 6 },
    marks: [
      labelledAxis('x', xTicks, percentileLabel, { label: 'single calls by percentile' }),
      labelledAxis('y', yTicks, timeLabel),
      lines.map(({ steps: own, look, chosen }) =>
        line(own, {
          x: 'oneIn',
          y: 'ns',
          stroke: look.color,
          strokeDasharray: look.dash,
          strokeWidth: chosen ? 3 : 1.25,
        }),
      ),
    ],
  });
}
