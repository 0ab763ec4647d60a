import type { History, Series, Step } from '../../../analysis/history-types.js';
import { formatTime } from '../../../result/units.js';
import { historyToCSV } from '../../formats/history-csv.js';
import { describeCauses } from '../../text/cause-text.js';
import {
  describeBlame,
  describeChange,
  describeCommit,
  describeRange,
  historyRemarks,
  namerOf,
  seriesInOrder,
} from '../../text/history-text.js';
import { plural } from '../../text/phrases.js';
import { type Moment, timelinePanel } from '../charts/timeline.js';
import type { Report } from '../report.js';
import { withCursor } from './cursor.js';
import { type Child, fill, h } from './element.js';
import { header } from './header.js';
import { paged } from './paged.js';
import type { Resizer } from './resizing.js';
import { callout, sentenceList } from './sentences.js';
import { sortableTable } from './table.js';

const CHARTS_A_PAGE = 10;

const change = (step: Step): Child => h('span', { class: step.ratio > 1 ? 'bad' : 'good' }, describeChange(step));

function describeMoment({ commit, level, step }: Moment): Child {
  const details = [level?.interval?.map(formatTime).join(' to '), commit.date.slice(0, 10), commit.environmentChange];
  return [
    h('div', { class: 'clamped' }, describeCommit(commit)),
    h('strong', {}, level ? formatTime(level.timeNs) : 'skipped'),
    step && h('div', {}, change(step)),
    details.map((detail) => detail && h('div', { class: 'muted' }, detail)),
  ];
}

function chartCard(name: string, series: Series, steps: Step[], history: History, resizer: Resizer): HTMLElement {
  const chart = h('div');
  resizer.track(() => {
    const panel = timelinePanel(series, steps, history, resizer.widthPx);
    fill(chart, withCursor(panel, { label: `Wall time of ${name} by commit`, describe: describeMoment }));
  });
  const items = steps.map((step) =>
    h('li', {}, change(step), ` ${describeBlame(step, history)}`, h('div', { class: 'muted' }, describeCauses(step))),
  );
  const remark = h('p', { class: 'muted' }, 'wall time by commit · the band is its interval');
  return h(
    'section',
    { class: 'card' },
    h('div', { class: 'chart-title' }, h('h2', {}, name), remark),
    chart,
    items.length > 0 && h('ul', { class: 'steps' }, items),
  );
}

/** The page of a history: its steps, then a chart for each point, the largest change first. */
export function historyView(report: Report, history: History, resizer: Resizer, themed: HTMLElement): Child {
  const nameOf = namerOf(history.series);
  const blameOf = (step: Step): string => describeBlame(step, history);
  const downloads = [
    { label: 'JSON', extension: 'json', type: 'application/json', write: () => JSON.stringify(history) },
    { label: 'CSV', extension: 'csv', type: 'text/csv', write: () => historyToCSV(history) },
  ];
  const facts = [describeRange(history), plural(history.series.length, 'point')];
  const table = sortableTable<Step>('Steps', history.steps, [
    { header: 'point', cell: nameOf, key: nameOf },
    { header: 'change', cell: change, key: ({ ratio }) => ratio, numeric: true },
    {
      header: 'commit',
      cell: blameOf,
      key: ({ commits }) => history.commits.findIndex(({ hash }) => hash === commits[0]),
    },
  ]);
  const charts = h('div', { class: 'stack' });
  const more = paged(
    seriesInOrder(history).filter(({ series }) => series.levels.length > 0),
    {
      into: charts,
      size: CHARTS_A_PAGE,
      noun: 'points',
      render: ({ series, steps }) => chartCard(nameOf(series), series, steps, history, resizer),
    },
  );
  return [
    header({ kind: 'sweepbench history', title: report.title, facts, downloads, themed }),
    h('section', { class: 'callout outcome note' }, h('h2', {}, report.findings)),
    history.steps.length > 0 && h('div', { class: 'card stacked' }, table),
    historyRemarks(history).map(({ title, tone, sentences }) =>
      callout(tone, title, [sentenceList(sentences, 'remarks')]),
    ),
    charts,
    more,
  ];
}
