import { describeScaling } from '../../analysis/findings.js';
import type { History } from '../../analysis/history-types.js';
import type { Comparison } from '../../analysis/types.js';
import type { Result } from '../../result/result.js';
import { comparisonSummary } from '../text/comparison-text.js';
import { historySummary } from '../text/history-text.js';
import { resultNotes } from '../text/notes.js';
import { abridge, visibleName } from '../text/phrases.js';
import { ranksInOrder } from '../text/rank-points.js';
import { describeStandings } from './model/standings.js';
import type { Report } from './report.js';
import type { Subject } from './subject.js';

/** More names than this make a title that nobody reads. */
const MOST_NAMES = 3;

/** Analyses a subject and words what it finds. `caller` is named if it is none. */
export function prepareReport(subject: Subject, caller: string): Report {
  const { points, rows, series } = Object(subject) as Partial<Result & Comparison & History>;
  const entries = points ?? rows ?? series;
  if (!Array.isArray(entries)) {
    throw new TypeError(`${caller} needs a result or a comparison; await benchmark(), or read JSON with parseResult()`);
  }
  const names = new Set(entries.map(({ benchmark }) => visibleName(benchmark)));
  const title = abridge([...names], MOST_NAMES) || 'No points';
  if ('series' in subject) return { title, findings: [historySummary(subject)], notes: [], ranks: [], subject };
  if ('rows' in subject) return { title, findings: [comparisonSummary(subject)], notes: [], ranks: [], subject };
  const findings = [...describeStandings(subject), ...describeScaling(subject)];
  return { title, findings, notes: resultNotes(subject), ranks: ranksInOrder(subject), subject };
}
