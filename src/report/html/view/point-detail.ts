import { callPercentile, PERCENTILES, type Percentile } from '../../../result/derived.js';
import type { Point, Wall } from '../../../result/result.js';
import { formatTime } from '../../../result/units.js';
import { percentileName } from '../../text/figures.js';
import { plural } from '../../text/phrases.js';
import { describeRank } from '../../text/rank.js';
import { histogram, sequence } from '../charts/distribution.js';
import { type Measure, WALL_TIME } from '../model/measures.js';
import type { Row } from '../model/rows.js';
import { type Child, h } from './element.js';
import type { Sweep } from './explorer.js';
import { profileView } from './profile-view.js';
import { factList } from './sentences.js';
import { tailView } from './tail-view.js';

/** From this width on, the two charts of samples stand side by side. */
const SIDE_BY_SIDE_PX = 640;

/** A few outputs show what a point returned; the JSON has them all. */
const MOST_OUTPUTS = 5;

const BATCHES = 'Each sample is the mean of a batch of calls, so single calls vary more than the samples do.';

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

function facts({ point, rank }: Row, measures: Measure[]): [string, Child][] {
  const { wall, firstCallNs, observedNs, sharedCore } = point;
  const figure = ({ label, of, format }: Measure): [string, Child] => {
    const value = of(point);
    return [label, value !== null && format(value)];
  };
  const percentiles = (Object.keys(PERCENTILES) as Percentile[]).map((key): [string, Child] => {
    const ns = callPercentile(point, key);
    return [percentileName(key), ns !== null && formatTime(ns)];
  });
  const isShown = (measure: Measure) => measure === WALL_TIME || percentiles.some(([name]) => name === measure.label);
  return [
    figure(WALL_TIME),
    ['95% interval', wall?.interval?.map(formatTime).join(' to ')],
    ['Ratio', rank && describeRank(rank)],
    ...percentiles,
    ['With a shared core left in', sharedCore && observedNs !== undefined && formatTime(observedNs)],
    ['First call', firstCallNs !== undefined && formatTime(firstCallNs)],
    ['Calls', point.calls > 0 && point.calls.toLocaleString('en')],
    ...measures.filter((measure) => !isShown(measure)).map(figure),
  ];
}

function outputs(point: Point): Child {
  if (point.outputs.length === 0) return null;
  const lines = point.outputs.slice(0, MOST_OUTPUTS).map((output) => JSON.stringify(output));
  const rest = point.outputs.length - lines.length;
  const text = [...lines, ...(rest > 0 ? [`and ${rest} more`] : [])].join('\n');
  return h('details', {}, h('summary', {}, plural(point.outputs.length, 'output')), h('pre', {}, text));
}

/** All that is known of one point: its figures, the distribution of its samples, its troubles, outputs and profile. */
export function pointDetail(row: Row, { rows, measures }: Sweep, widthPx: number): Child {
  const { point, name } = row;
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
    factList(facts(row, measures)),
    tailView(row, rows, widthPx),
    wall && wall.samples.length > 0 && sampleCharts(wall, widthPx),
    wall && point.calls > wall.samples.length && h('p', { class: 'muted' }, BATCHES),
    outputs(point),
    profileView(row, rows, widthPx),
  ];
}
