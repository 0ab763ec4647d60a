import {
  type AxisXOptions,
  axisX,
  axisY,
  gridX,
  gridY,
  type Markish,
  type Plot,
  type PlotOptions,
  plot,
} from '@observablehq/plot';
import { nodeMaker } from '../node-maker.js';

/** A drawn chart. */
export type Canvas = Element & Plot;

/** The width of an average character of a chart's text, for margins that must be known before any is laid out. */
export const CHARACTER_PX = 7;

/** Draws with Plot, leaving all styling to the report's style sheet. */
export function draw(options: PlotOptions): Canvas {
  const canvas = plot({ className: 'plot', figure: false, document: nodeMaker(), ...options });
  // A page's policy may forbid <style> elements, and would report this one as soon as it was attached.
  canvas.querySelector('style')?.remove();
  canvas.setAttribute('aria-hidden', 'true');
  return canvas;
}

/** The pixel at which a value lies along an axis; for a band, its middle. */
export function locator(canvas: Canvas, axis: 'x' | 'y'): (value: unknown) => number {
  const scale = canvas.scale(axis);
  return (value) => (scale?.apply(value) ?? 0) + (scale?.bandwidth ?? 0) / 2;
}

/** Faint lines across a chart at the ticks of an axis. */
export function grid(axis: 'x' | 'y', ticks: number[]): Markish {
  const style = { stroke: 'var(--grid)', strokeOpacity: 1 };
  return axis === 'x' ? gridX(ticks, style) : gridY(ticks, style);
}

/** An axis with a label at every tick. Left to a scale's `tickFormat`, a logarithmic one blanks some of them. */
export function labelledAxis(
  axis: 'x' | 'y',
  ticks: number[],
  text: (tick: number) => string,
  options: Pick<AxisXOptions, 'anchor' | 'label'> = {},
): Markish {
  const style = { text, tickSize: 0, label: null, labelAnchor: 'center', labelArrow: 'none', ...options } as const;
  return [grid(axis, ticks), axis === 'x' ? axisX(ticks, style) : axisY(ticks, style)];
}

/** The room that the longest of these labels needs. */
export function roomFor(labels: string[]): number {
  return labels.reduce((most, label) => Math.max(most, label.length), 0) * CHARACTER_PX + 12;
}
