import { dot, rect, ruleX, ruleY, text } from '@observablehq/plot';
import type { History, HistoryCommit, Level, Series, Step } from '../../../analysis/history-types.js';
import { formatTime } from '../../../result/units.js';
import { formatChange } from '../../text/comparison-text.js';
import { levelsByCommit } from '../../text/history-text.js';
import { shortHash } from '../../text/phrases.js';
import { axisOver, extent, ticksOf, trimZeros } from '../model/axis.js';
import { draw, labelledAxis, locator, roomFor } from './canvas.js';
import type { Panel } from './panel.js';

/** One point at one commit. */
export interface Moment {
  place: number;
  commit: HistoryCommit;
  level?: Level;
  step?: Step;
}

const HEIGHT_PX = 240;

/** The room that a hash needs along the axis, and a step's label above the chart. */
const HASH_PX = 72;
const LABEL_PX = 100;

/** Past this factor from the quickest to the slowest, the axis is logarithmic. Below it, it starts at zero. */
const LOG_SPAN = 10;

const colorOf = ({ step }: Moment): string => ((step?.ratio ?? 0) > 1 ? 'var(--bad)' : 'var(--good)');

/** A step across skipped commits is drawn at the last of them all, which is no more to blame than the others. */
function labelOf({ commit, step }: Moment): string {
  const suspects = step?.commits.length ?? 1;
  return `${formatChange(step?.ratio ?? 1)} ${suspects > 1 ? `one of ${suspects}` : shortHash(commit.hash)}`;
}

/** The largest steps, as far as their labels have room. */
function labelled(marked: Moment[], commitPx: number): Moment[] {
  const kept: Moment[] = [];
  for (const moment of marked)
    if (kept.every(({ place }) => Math.abs(place - moment.place) * commitPx >= LABEL_PX)) kept.push(moment);
  return kept;
}

/** A point's time against the commits, in the band of its interval. `steps` come largest first. */
export function timelinePanel(series: Series, steps: Step[], history: History, widthPx: number): Panel<Moment> {
  const moments = levelsByCommit(series, history).map((level, place): Moment => {
    const commit = history.commits[place];
    return { place, commit, level, step: steps.find(({ commits }) => commits.at(-1) === commit.hash) };
  });
  const timed = moments.filter(({ level }) => level);
  const marked = steps.flatMap((step) => moments.find((moment) => moment.step === step) ?? []);
  const [least, most] = extent(series.levels.map(({ timeNs }) => timeNs));
  // One wild interval must not squeeze the rest.
  const top = Math.min(extent(series.levels.map(({ timeNs, interval }) => interval?.[1] ?? timeNs))[1], 2 * most);
  const y = most / least > LOG_SPAN ? axisOver([least / 1.5, top], true) : axisOver([0, top * 1.05], false);
  const yTicks = ticksOf(y, 5);
  const yLabel = (ns: number) => trimZeros(formatTime(ns));
  const [marginLeft, marginRight] = [roomFor(yTicks.map(yLabel)), HASH_PX / 2];
  const commitPx = (widthPx - marginLeft - marginRight) / moments.length;
  const xTicks = moments.map(({ place }) => place).filter((place) => place % Math.ceil(HASH_PX / commitPx) === 0);
  const [start, end] = [-0.5, 0.5].map((offset) => (moment: Moment) => moment.place + offset);
  const bound = (side: 0 | 1) => (moment: Moment) => moment.level?.interval?.[side];
  const skipped = moments.filter(({ commit }) => commit.skipped);
  const moved = moments.filter(({ commit }) => commit.environmentChange);

  const canvas = draw({
    width: widthPx,
    height: HEIGHT_PX,
    marginTop: 26,
    marginBottom: 28,
    marginLeft,
    marginRight,
    x: { type: 'linear', domain: [-0.5, moments.length - 0.5] },
    y: { ...y, clamp: true },
    color: { type: 'identity' },
    marks: [
      labelledAxis('x', xTicks, (place) => shortHash(history.commits[place].hash)),
      labelledAxis('y', yTicks, yLabel),
      rect(timed, { x1: start, x2: end, y1: bound(0), y2: bound(1), fill: 'var(--series-4)', fillOpacity: 0.15 }),
      ruleY(timed, { x1: start, x2: end, y: ({ level }) => level.timeNs, stroke: 'var(--series-4)', strokeWidth: 2 }),
      ruleX(moved, { x: start, stroke: 'var(--caution)', strokeDasharray: '4 3' }),
      ruleX(marked, { x: start, stroke: colorOf, strokeWidth: 1.5 }),
      text(labelled(marked, commitPx), { x: start, frameAnchor: 'top', dy: -16, text: labelOf, fill: colorOf }),
      dot(skipped, { x: 'place', frameAnchor: 'bottom', dy: -8, symbol: 'times', r: 4, stroke: 'var(--caution)' }),
    ],
  });
  const [xAt, yAt] = [locator(canvas, 'x'), locator(canvas, 'y')];
  const spots = moments
    .filter(({ level, commit }) => level || commit.skipped)
    .map((item) => ({ item, x: xAt(item.place), y: yAt(item.level?.timeNs ?? y.domain[0]) }));
  return { canvas, spots };
}
