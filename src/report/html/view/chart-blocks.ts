/** The ways to draw a benchmark, each with its title, legend and panels. */
import { barPanel } from '../charts/bars.js';
import { fractionAlong, heatGradient, heatPanel } from '../charts/heat-map.js';
import { linePanel } from '../charts/lines.js';
import { loadPanel } from '../charts/load.js';
import { lookOf } from '../charts/palette.js';
import { swatch } from '../charts/swatch.js';
import { type Axis, axisOver, callsForLog, ticksOf, trimZeros } from '../model/axis.js';
import { type Dimension, describeLevel, type Level } from '../model/dimensions.js';
import { facetsOf, seriesChoices } from '../model/layout.js';
import type { Measure } from '../model/measures.js';
import type { Row } from '../model/rows.js';
import { type Child, fill, h } from './element.js';
import { facetGrid, type GridSettings } from './facets.js';

/** What every block is told. */
export interface BlockSettings extends GridSettings {
  rows: Row[];
  dimensions: Dimension[];
}

/** A longer list of bars is cut into several panels. */
const MOST_BARS = 40;

/** The values of some rows. */
export function valuesOf(rows: Row[], measure: Measure): number[] {
  return rows.flatMap(({ point }) => measure.of(point) ?? []);
}

/** The values, and as much of their intervals as can be shown without squeezing them. */
function reachOf(rows: Row[], measure: Measure): number[] {
  return rows.flatMap(({ point }) => {
    const value = measure.of(point);
    if (value === null) return [];
    const [low, high] = measure.interval(point) ?? [value, value];
    return measure.interval(point) ? [Math.max(low, value / 2), Math.min(high, value * 2)] : [value];
  });
}

function blockTitle(title: string, remarks: (string | false)[]): HTMLElement {
  return h(
    'div',
    { class: 'chart-title' },
    h('h3', {}, title),
    h('p', { class: 'muted' }, remarks.filter(Boolean).join(' · ')),
  );
}

const hasIntervals = ({ rows, measure }: BlockSettings) => rows.some(({ point }) => measure.interval(point));
const failureRemark = ({ rows }: BlockSettings) =>
  rows.some(({ point }) => point.status !== 'ok') && '× marks a failure';

/** Lines against `x`. The legend's buttons put series in and out of `hidden`. */
export function lineBlock(
  settings: BlockSettings,
  { x, series, log, hidden }: { x: Dimension; series: Dimension | undefined; log: boolean; hidden: Set<Level> },
): Child {
  const { rows, dimensions, measure } = settings;
  const panels = h('div');
  function drawPanels(): void {
    const shown = rows.filter((row) => !series || !hidden.has(series.of(row)));
    const y = axisOver(log ? reachOf(shown, measure) : [0, ...reachOf(shown, measure)], log);
    const drawPanel = (same: Row[], widthPx: number) => linePanel(same, { measure, widthPx, x, y, series });
    fill(panels, facetGrid(facetsOf(shown, dimensions, [x, series]), settings, drawPanel));
  }
  const entries = series?.levels.map((level, i) => {
    const click = () => {
      if (!hidden.delete(level)) hidden.add(level);
      button.setAttribute('aria-pressed', String(!hidden.has(level)));
      drawPanels();
    };
    const attributes = { type: 'button', 'aria-pressed': String(!hidden.has(level)), click };
    const button = h('button', attributes, swatch(lookOf(i)), describeLevel(series, level));
    return button;
  });
  drawPanels();
  const logX = callsForLog(x.levels as number[]);
  return [
    blockTitle(`${measure.label} against ${x.name}`, [
      (log || logX) && (log && logX ? 'log axes' : `log ${log ? 'vertical' : 'horizontal'} axis`),
      hasIntervals(settings) && 'bands are 95% intervals',
      failureRemark(settings),
    ]),
    entries && h('div', { class: 'legend', role: 'group', 'aria-label': 'Series shown' }, entries),
    panels,
  ];
}

function colorRamp(color: Axis, measure: Measure): HTMLElement {
  const fraction = fractionAlong(color);
  const ticks = ticksOf(color, 4).map((tick) => {
    const label = h('span', {}, trimZeros(measure.format(tick)));
    label.style.left = `${fraction(tick) * 100}%`;
    return label;
  });
  const ramp = h('div', { class: 'ramp', 'aria-hidden': 'true' }, ticks);
  ramp.style.backgroundImage = heatGradient();
  return ramp;
}

/** Heat maps over two numeric parameters, on one colour scale. */
export function heatBlock(settings: BlockSettings, { x, y, log }: { x: Dimension; y: Dimension; log: boolean }): Child {
  const { rows, dimensions, measure } = settings;
  const color = axisOver(valuesOf(rows, measure), log);
  const drawPanel = (same: Row[], widthPx: number) => heatPanel(same, { measure, widthPx, x, y, color });
  return [
    blockTitle(`${measure.label} over ${x.name} and ${y.name}`, [log && 'log colours', failureRemark(settings)]),
    colorRamp(color, measure),
    facetGrid(facetsOf(rows, dimensions, [x, y]), settings, drawPanel),
  ];
}

/** A bar for each level of `series`. Panels share a scale unless that would flatten some of them. */
export function barBlock(settings: BlockSettings, series: Dimension): Child {
  const { rows, dimensions, measure } = settings;
  const facets = facetsOf(rows, dimensions, [series]).flatMap(({ title, rows: all }) =>
    Array.from({ length: Math.ceil(all.length / MOST_BARS) }, (_, i) => ({
      title,
      rows: all.slice(i * MOST_BARS, (i + 1) * MOST_BARS),
    })),
  );
  const axisOf = (some: Row[]) => axisOver([0, ...reachOf(some, measure)], false);
  const shared = axisOf(rows);
  const isFlattened = (some: Row[]) =>
    valuesOf(some, measure).length > 0 && axisOf(some).domain[1] < shared.domain[1] / 10;
  const apart = facets.some((facet) => isFlattened(facet.rows));
  const drawPanel = (same: Row[], widthPx: number) =>
    barPanel(same, { measure, widthPx, series, x: apart ? axisOf(same) : shared });
  return [
    blockTitle(series.levels.length > 1 ? `${measure.label} by ${series.name}` : measure.label, [
      hasIntervals(settings) && 'whiskers are 95% intervals',
      apart && 'each panel has its own scale',
    ]),
    facetGrid(facets, settings, drawPanel),
  ];
}

/** Latency against throughput, where calls were in flight at several levels of concurrency. */
export function loadBlock(settings: BlockSettings): Child {
  const { dimensions } = settings;
  const levels = dimensions.find(({ name, kind }) => name === 'concurrency' && kind === 'number');
  const rows = settings.rows.filter(
    ({ point }) => point.mode === 'concurrent' && point.latency && point.wall?.estimate,
  );
  if (!levels || new Set(rows.map(levels.of)).size < 2) return null;
  const series = seriesChoices(dimensions, levels).at(0);
  const keys = series?.levels.map((level, i) => h('span', {}, swatch(lookOf(i)), describeLevel(series, level)));
  const drawPanel = (same: Row[], widthPx: number) => loadPanel(same, series, widthPx);
  return [
    blockTitle('Latency against throughput', ['the median call, and faintly p99', 'numbers are calls in flight']),
    keys && h('div', { class: 'legend' }, keys),
    facetGrid(facetsOf(rows, dimensions, [levels, series]), settings, drawPanel),
  ];
}
