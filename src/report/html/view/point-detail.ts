import type { Point, Wall } from '../../../result/result.js';
import { formatTime } from '../../../result/units.js';
import { plural } from '../../text/phrases.js';
import { histogram, sequence } from '../charts/distribution.js';
import { type Measure, WALL_TIME } from '../model/measures.js';
import type { Row } from '../model/rows.js';
import { type Child, h } from './element.js';
import { factList } from './sentences.js';

/** From this width on, the two charts of samples stand side by side. */
const SIDE_BY_SIDE_PX = 640;

/** A few outputs show what a point returned; the JSON has them all. */
const MOST_OUTPUTS = 5;

function sampleCharts(wall: Wall, widthPx: number): HTMLElement {
  const eachPx = widthPx >= SIDE_BY_SIDE_PX ? Math.floor(widthPx / 2) - 12 : widthPx;
  const label = `${plural(wall.samples.length, 'sample')}, from ${formatTime(wall.min)} to ${formatTime(wall.max)}`;
  return h(
    'div',
    { class: 'samples', role: 'img', 'aria-label': label },
    histogram(wall, eachPx),
    sequence(wall, eachPx),
  );
}

function facts(point: Point, measures: Measure[]): [string, Child][] {
  const { wall } = point;
  const figure = ({ label, of, format }: Measure): [string, Child] => {
    const value = of(point);
    return [label, value !== null && format(value)];
  };
  return [
    figure(WALL_TIME),
    ['95% interval', wall?.interval?.map(formatTime).join(' to ')],
    ['Median', wall && formatTime(wall.median)],
    ['99th percentile', wall && formatTime(wall.p99)],
    ['Calls', point.calls > 0 && point.calls.toLocaleString('en')],
    ...measures.filter((measure) => measure !== WALL_TIME).map(figure),
  ];
}

function outputs(point: Point): Child {
  if (point.outputs.length === 0) return null;
  const lines = point.outputs.slice(0, MOST_OUTPUTS).map((output) => JSON.stringify(output));
  const rest = point.outputs.length - lines.length;
  const text = [...lines, ...(rest > 0 ? [`and ${rest} more`] : [])].join('\n');
  return h('details', {}, h('summary', {}, plural(point.outputs.length, 'output')), h('pre', {}, text));
}

/** All that is known of one point: its figures, the distribution of its samples, its troubles and its outputs. */
export function pointDetail({ point, name }: Row, measures: Measure[], widthPx: number): Child {
  const { wall, error, status } = point;
  return [
    h(
      'div',
      { class: 'chart-title' },
      h('h3', {}, name),
      h('p', { class: 'muted' }, 'choose any point in a chart or the table'),
    ),
    status !== 'ok' && h('p', { class: 'bad' }, error ? `${status} in ${error.phase}: ${error.message}` : status),
    error?.stack && h('pre', {}, error.stack),
    status === 'ok' && !wall && h('p', { class: 'muted' }, 'This point was too quick for the clock, and has no time.'),
    point.warnings.map(({ code, message }) => h('p', { class: 'caution' }, `${code}: ${message}`)),
    factList(facts(point, measures)),
    wall && wall.samples.length > 0 && sampleCharts(wall, widthPx),
    outputs(point),
  ];
}
