import { groupBy } from '../../../result/group.js';
import { toJSON } from '../../../result/json.js';
import type { Result } from '../../../result/result.js';
import { rankedCSV } from '../../formats/csv.js';
import { abridge, plural } from '../../text/phrases.js';
import { findProblems } from '../../text/problems.js';
import { describeRuntime } from '../../text/series.js';
import { type Row, rowsOf } from '../model/rows.js';
import type { Report } from '../report.js';
import { benchmarkSection } from './benchmark-section.js';
import { type Child, h } from './element.js';
import { environmentSection } from './environments.js';
import { header } from './header.js';
import { paged } from './paged.js';
import { MOST_MESSAGES, problemLines } from './problem-lines.js';
import type { Resizer } from './resizing.js';
import { callout, sentenceList } from './sentences.js';

/** Each benchmark costs a few charts, so a large suite is drawn a part at a time. */
const BENCHMARKS_A_PAGE = 10;

/** Few enough to leave the first chart in sight. */
const FINDINGS_A_PAGE = 4;

/** The page of a result: findings and failures first, then each benchmark with its warnings, then the environment. */
export function resultView(report: Report, result: Result, resizer: Resizer, themed: HTMLElement): Child {
  const { title, findings, notes } = report;
  const { failures } = findProblems(result, MOST_MESSAGES);
  const warned = result.points.filter(({ warnings }) => warnings.length > 0).length;
  const benchmarks = groupBy(rowsOf(result, report.ranks), ({ point }) => point.benchmark);
  const sections = h('div', { class: 'stack' });
  const render = (rows: Row[]) => {
    const { warnings } = findProblems({ ...result, points: rows.map(({ point }) => point) }, MOST_MESSAGES);
    return benchmarkSection(
      rows,
      resizer,
      benchmarks.length > 1,
      callout('caution', 'Warnings', problemLines(warnings)),
    );
  };
  const facts = [
    plural(result.points.length, 'point') + (warned > 0 ? `, ${warned} with warnings` : ''),
    abridge([...new Set(result.environments.map(describeRuntime))], 5),
    result.createdAt.replace(/T(\d\d:\d\d).*Z$/, ' $1 UTC'),
  ];
  const downloads = [
    { label: 'JSON', extension: 'json', type: 'application/json', write: () => toJSON(result) },
    { label: 'CSV', extension: 'csv', type: 'text/csv', write: () => rankedCSV(result, report.ranks) },
  ];
  // The notes on a whole sweep from one machine say only which figures it lacks, and can wait until after the charts.
  const isWhole =
    result.complete &&
    !result.sweep?.shards &&
    groupBy(result.environments, ({ runtime }) => runtime).every((same) => same.length === 1);
  const noteBox =
    notes.length > 0 && callout(result.complete ? 'note' : 'caution', 'Notes', [sentenceList(notes, 'notes')]);
  return [
    header({ kind: 'sweepbench report', title, facts: facts.filter(Boolean), downloads, themed }),
    findings.length > 0 &&
      h(
        'section',
        { class: 'card findings' },
        h('h2', {}, 'Findings'),
        sentenceList(findings, 'findings', FINDINGS_A_PAGE),
      ),
    callout('bad', 'Failures', problemLines(failures)),
    !isWhole && noteBox,
    sections,
    paged(benchmarks, { into: sections, size: BENCHMARKS_A_PAGE, noun: 'benchmarks', render }),
    isWhole && noteBox,
    environmentSection(result.environments),
  ];
}
