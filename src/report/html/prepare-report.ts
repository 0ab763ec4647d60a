import { describeScaling } from '../../analysis/findings.js';
import type { Comparison } from '../../analysis/types.js';
import type { Result } from '../../result/result.js';
import { comparisonSummary } from '../text/comparison-text.js';
import { resultNotes } from '../text/notes.js';
import { abridge, visibleName } from '../text/phrases.js';
import { ranksInOrder } from '../text/rank-points.js';
import { describeStandings } from './model/standings.js';
import type { Report } from './report.js';

/** More names than this make a title that nobody reads. */
const MOST_NAMES = 3;

/** Analyses a result or a comparison and words what it finds. `caller` is named if the subject is neither. */
export function prepareReport(subject: Result | Comparison, caller: string): Report {
  const { points, rows } = Object(subject) as Partial<Result & Comparison>;
  const entries: unknown = points ?? rows;
  if (!Array.isArray(entries)) {
    throw new TypeError(`${caller} needs a result or a comparison; await benchmark(), or read JSON with parseResult()`);
  }
  const names = new Set((points ?? rows ?? []).map(({ benchmark }) => visibleName(benchmark)));
  const title = abridge([...names], MOST_NAMES) || 'No points';
  if ('rows' in subject) return { title, findings: [comparisonSummary(subject)], notes: [], ranks: [], subject };
  const findings = [...describeStandings(subject), ...describeScaling(subject)];
  return { title, findings, notes: resultNotes(subject), ranks: ranksInOrder(subject), subject };
}
