import { dot, ruleY } from '@observablehq/plot';
import { type Canvas, draw } from './canvas.js';
import type { Look } from './palette.js';

/** A short piece of a series' line, for a legend. */
export function swatch({ color, symbol, dash }: Look): Canvas {
  return draw({
    width: 28,
    height: 14,
    margin: 0,
    y: { axis: null },
    marks: [
      ruleY([0], { stroke: color, strokeWidth: 2, strokeDasharray: dash, strokeLinecap: 'round' }),
      dot([0], { y: (zero) => zero, frameAnchor: 'middle', symbol, r: 4, fill: color }),
    ],
  });
}
