import { outcomeOf } from '../../../analysis/outcome.js';
import type { Comparison, ComparisonRow, Verdict } from '../../../analysis/types.js';
import { describeParams } from '../../../result/params.js';
import { comparisonToCSV } from '../../formats/comparison-csv.js';
import {
  COMPARISON_FIGURES,
  comparisonRemarks,
  describeSides,
  OUTCOME_TONES,
  spansRuntimes,
  VERDICTS,
  verdictOf,
} from '../../text/comparison-text.js';
import { plural, visibleName } from '../../text/phrases.js';
import { type RatioRow, ratioPanel } from '../charts/ratios.js';
import { caseName } from '../model/rows.js';
import type { Report } from '../report.js';
import { withCursor } from './cursor.js';
import { type Child, fill, h } from './element.js';
import { header } from './header.js';
import type { Resizer } from './resizing.js';
import { callout, sentenceList } from './sentences.js';
import { type Column, sortableTable } from './table.js';

type Namer = (row: ComparisonRow) => string;

/** The chart shows the most pressing rows, about a screenful; the table has them all. */
const MOST_CHARTED = 40;

const TONES: Partial<Record<Verdict, string>> = { failed: 'bad', slower: 'bad', faster: 'good', unresolved: 'caution' };

const FIGURE_KEYS: Record<string, Column<ComparisonRow>['key']> = {
  baseline: (row) => row.baselineNs,
  current: (row) => row.currentNs,
  change: (row) => row.ratio,
  interval: (row) => row.interval?.[0],
};

function namer(rows: ComparisonRow[]): Namer {
  const manyBenchmarks = rows.some(({ benchmark }) => benchmark !== rows[0].benchmark);
  const manyRuntimes = spansRuntimes(rows);
  return (row) => {
    const benchmark = manyBenchmarks && row.case !== 'default' && visibleName(row.benchmark);
    const parts = [benchmark, caseName(row), describeParams(row.params), manyRuntimes && row.runtime];
    return parts.filter(Boolean).join(' · ');
  };
}

function byUrgency(a: ComparisonRow, b: ComparisonRow): number {
  const size = ({ ratio }: ComparisonRow) => Math.abs(Math.log(ratio || 1));
  return (
    VERDICTS.indexOf(a.verdict) - VERDICTS.indexOf(b.verdict) || +!!a.untouched - +!!b.untouched || size(b) - size(a)
  );
}

const badge = (row: ComparisonRow) => h('span', { class: `badge ${TONES[row.verdict] ?? ''}` }, verdictOf(row));

function chartCard(rows: RatioRow[], threshold: number, nameOf: Namer, resizer: Resizer): HTMLElement {
  const charted = rows.slice(0, MOST_CHARTED);
  const chart = h('div');
  const describe = (row: RatioRow): Child => [
    h('div', {}, nameOf(row)),
    h('strong', {}, row.verdict),
    COMPARISON_FIGURES.map(([name, text]) => text(row) && h('div', { class: 'muted' }, `${name} ${text(row)}`)),
  ];
  resizer.track(() => {
    const panel = ratioPanel(charted, { threshold, nameOf, widthPx: resizer.widthPx });
    fill(chart, withCursor(panel, { label: 'Change in wall time', describe }));
  });
  const part = rows.length > charted.length ? ` · the ${charted.length} most pressing of ${rows.length} points` : '';
  const remark = h('p', { class: 'muted' }, `left is faster · lines are intervals · the band is the threshold${part}`);
  return h(
    'section',
    { class: 'card' },
    h('div', { class: 'chart-title' }, h('h2', {}, 'Change in wall time'), remark),
    chart,
  );
}

function table(rows: ComparisonRow[], nameOf: Namer): HTMLElement {
  return sortableTable('Points compared', rows, [
    { header: 'point', cell: nameOf, key: nameOf },
    { header: 'verdict', cell: badge, key: ({ verdict }) => VERDICTS.indexOf(verdict) },
    ...COMPARISON_FIGURES.map(([header, cell]) => ({ header, cell, numeric: true, key: FIGURE_KEYS[header] ?? cell })),
  ]);
}

/** The page of a comparison: the outcome, what else changed, then every point, the most pressing first. */
export function comparisonView(report: Report, comparison: Comparison, resizer: Resizer, themed: HTMLElement): Child {
  const rows = comparison.rows.toSorted(byUrgency);
  const ratios = rows.filter((row): row is RatioRow => row.ratio !== null && row.ratio > 0);
  const nameOf = namer(rows);
  const downloads = [
    { label: 'JSON', extension: 'json', type: 'application/json', write: () => JSON.stringify(comparison) },
    { label: 'CSV', extension: 'csv', type: 'text/csv', write: () => comparisonToCSV(comparison) },
  ];
  const runtimes = new Set(rows.map(({ runtime }) => runtime));
  const facts = [describeSides(comparison), plural(rows.length, 'point'), ...runtimes].filter(Boolean);
  return [
    header({ kind: 'sweepbench comparison', title: report.title, facts, downloads, themed }),
    h('section', { class: `callout outcome ${OUTCOME_TONES[outcomeOf(comparison)]}` }, h('h2', {}, report.findings)),
    comparisonRemarks(comparison).map(({ title, tone, sentences }) =>
      callout(tone, title, [sentenceList(sentences, 'remarks')]),
    ),
    ratios.length > 0 && chartCard(ratios, comparison.threshold, nameOf, resizer),
    rows.length > 0 && h('div', { class: 'card stacked' }, table(rows, nameOf)),
  ];
}
