/** A comparison's figures and conclusions as people read them, shared by the terminal table and Markdown. */
import type { Comparison, ComparisonRow, Verdict } from '../../analysis/types.js';
import { describeParams } from '../../result/params.js';
import { formatBytes, formatPercent, formatTime } from '../../result/units.js';
import { ABSENT } from './figures.js';
import { visibleName } from './phrases.js';
import { shortMessage } from './problems.js';
import { formatRatio } from './rank.js';

/** Verdicts, the most pressing first. */
export const VERDICTS: readonly Verdict[] = ['failed', 'slower', 'faster', 'unresolved', 'added', 'removed', 'same'];

/** Enough to start on; a change that breaks more points than this has one cause. */
const MAX_REMARKS = 20;

/** A ratio as a change: `+12%`. From tenfold on it stays a ratio, which reads better than `+1900%`. */
export function formatChange(ratio: number): string {
  if (ratio >= 10) return formatRatio(ratio);
  return `${ratio < 1 ? '-' : '+'}${formatPercent(Math.abs(ratio - 1))}`;
}

/** The figure columns of a comparison: a header, and the text of a row. */
export const COMPARISON_FIGURES: readonly [string, (row: ComparisonRow) => string][] = [
  ['baseline', ({ baselineNs }) => (baselineNs === null ? ABSENT : formatTime(baselineNs))],
  ['current', ({ currentNs }) => (currentNs === null ? ABSENT : formatTime(currentNs))],
  ['change', ({ ratio }) => (ratio === null ? '' : formatChange(ratio))],
  ['interval', ({ interval }) => interval?.map(formatChange).join(' to ') ?? ''],
];

/** Whether the rows come from more than one runtime, so that each must name its own. */
export function spansRuntimes(rows: ComparisonRow[]): boolean {
  return rows.some(({ runtime }) => runtime !== rows[0].runtime);
}

/** The outcome in one line: `Failed: 1 slower, 19 same. Geometric mean +0.6%, threshold 5%.` */
export function comparisonSummary({ rows, passed, geometricMean, threshold }: Comparison): string {
  const counts = VERDICTS.flatMap((verdict) => {
    const count = rows.filter((row) => row.verdict === verdict).length;
    return count > 0 ? [`${count} ${verdict}`] : [];
  });
  const mean = geometricMean === null ? 'Threshold' : `Geometric mean ${formatChange(geometricMean)}, threshold`;
  const percent = Number((threshold * 100).toPrecision(6));
  return `${passed ? 'Passed' : 'Failed'}: ${counts.join(', ') || 'no points'}. ${mean} ${percent}%.`;
}

/** What the time columns cannot show, under titles: errors, other changes, and reasons for doubt. */
export function comparisonRemarks({ rows, warnings }: Comparison): { title: string; sentences: string[] }[] {
  const severalRuntimes = spansRuntimes(rows);
  const about = (say: (row: ComparisonRow) => string | false | null) => {
    const sentences = rows.flatMap((row) => {
      const remark = say(row);
      if (!remark) return [];
      const params = describeParams(row.params);
      const name = `${row.benchmark}/${visibleName(row.case)}${params && ` (${params})`}`;
      return `${shortMessage(name)}${severalRuntimes ? ` in ${row.runtime}` : ''}: ${remark}`;
    });
    const rest = sentences.length - MAX_REMARKS;
    return rest > 0
      ? [...sentences.slice(0, MAX_REMARKS), `and ${rest} more; the CSV format lists them all`]
      : sentences;
  };
  const allocation = ({ allocated }: ComparisonRow) =>
    allocated && `${formatBytes(allocated.baseline)} → ${formatBytes(allocated.current)} a call`;
  const unresolved = rows.some(({ verdict }) => verdict === 'unresolved')
    ? ['An unresolved point is too noisy to place on either side of the threshold; measure it for longer.']
    : [];
  return [
    { title: 'Failures', sentences: about(({ error }) => error && shortMessage(error)) },
    { title: 'Allocation changed', sentences: about(allocation) },
    {
      title: 'Outputs changed',
      sentences: about(({ outputsChanged }) => outputsChanged && 'differs from the baseline'),
    },
    { title: 'Warnings', sentences: [...warnings, ...unresolved] },
  ].filter(({ sentences }) => sentences.length > 0);
}
