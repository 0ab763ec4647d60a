import { dot, rectY, ruleX, ruleY, text } from '@observablehq/plot';
import type { Wall } from '../../../result/result.js';
import { formatTime } from '../../../result/units.js';
import { type Axis, extent, ticksOf, trimZeros } from '../model/axis.js';
import { type Canvas, draw, grid, roomFor } from './canvas.js';

const HEIGHT_PX = 190;
const COLOR = 'var(--series-0)';

/** Times have three digits, so an axis narrower than this part of its value would repeat its labels. */
const LEAST_SPAN = 0.06;

const tickFormat = (ns: number): string => trimZeros(formatTime(ns));

function timeAxis({ samples, estimate }: Wall): Axis {
  const [min, max] = extent([...samples, estimate]);
  const margin = Math.max((max - min) * 0.04, (max * LEAST_SPAN - (max - min)) / 2) || 1;
  return { type: 'linear', domain: [Math.max(0, min - margin), max + margin] };
}

/** A histogram of a point's samples, with its estimate marked. */
export function histogram(wall: Wall, widthPx: number): Canvas {
  const axis = timeAxis(wall);
  const [min, max] = axis.domain;
  const binCount = Math.min(48, Math.max(16, Math.round(3 * Math.sqrt(wall.samples.length))));
  const binNs = (max - min) / binCount;
  const counts = new Array<number>(binCount).fill(0);
  for (const sample of wall.samples) counts[Math.max(0, Math.min(binCount - 1, Math.floor((sample - min) / binNs)))]++;
  const edge = (offset: number) => (_: number, i: number) => min + (i + offset) * binNs;
  return draw({
    width: widthPx,
    height: HEIGHT_PX,
    marginTop: 22,
    marginLeft: 24,
    marginRight: 24,
    marginBottom: 40,
    x: {
      ...axis,
      ticks: ticksOf(axis, Math.max(2, Math.min(6, Math.floor(widthPx / 80)))),
      tickFormat,
      tickSize: 4,
      label: 'samples by time a call',
      labelAnchor: 'center',
      labelArrow: 'none',
    },
    y: { axis: null },
    marks: [
      rectY(counts, { x1: edge(0), x2: edge(1), y: (count) => count, fill: COLOR, fillOpacity: 0.75, insetLeft: 1 }),
      ruleY([0], { stroke: 'var(--line)' }),
      ruleX([wall.estimate], { stroke: 'var(--text)', strokeDasharray: '3 3' }),
      text([wall.estimate], {
        x: (ns) => ns,
        text: () => 'estimate',
        frameAnchor: 'top',
        dy: -15,
        fill: 'var(--text)',
      }),
    ],
  });
}

/** A point's samples in the order they were taken, which shows drift and bursts that a histogram hides. */
export function sequence(wall: Wall, widthPx: number): Canvas {
  const axis = timeAxis(wall);
  const ticks = ticksOf(axis, 4);
  return draw({
    width: widthPx,
    height: HEIGHT_PX,
    marginTop: 22,
    marginLeft: roomFor(ticks.map(tickFormat)),
    marginRight: 8,
    marginBottom: 40,
    x: { ticks: [], inset: 8, label: 'samples in the order taken', labelAnchor: 'center', labelArrow: 'none' },
    y: { ...axis, ticks, tickFormat, tickSize: 0, label: null },
    marks: [
      grid('y', ticks),
      dot(wall.samples, { x: (_, i) => i, y: (ns) => ns, r: 2.5, fill: COLOR, fillOpacity: 0.75 }),
      ruleY([wall.estimate], { stroke: 'var(--text)', strokeDasharray: '3 3' }),
    ],
  });
}
