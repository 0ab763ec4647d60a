/** A comparison's figures and conclusions as people read them, shared by the terminal table and Markdown. */
import { thresholdOf } from '../../analysis/next-pairs.js';
import { outcomeOf } from '../../analysis/outcome.js';
import type { Comparison, ComparisonRow, Outcome, Verdict } from '../../analysis/types.js';
import { describeParams } from '../../result/params.js';
import { formatPercent, formatTime } from '../../result/units.js';
import { describeAllocation, describeCauses } from './cause-text.js';
import { ABSENT } from './figures.js';
import { visibleName } from './phrases.js';
import { shortMessage } from './problems.js';
import { formatRatio } from './rank.js';

/** Verdicts, the most pressing first. */
export const VERDICTS: readonly Verdict[] = ['failed', 'slower', 'faster', 'unresolved', 'added', 'removed', 'same'];

/** How each outcome is coloured. */
export const OUTCOME_TONES = { passed: 'good', failed: 'bad', inconclusive: 'caution' } as const;

const OUTCOME_WORDS: Record<Outcome, string> = { passed: 'Passed', failed: 'Failed', inconclusive: 'Inconclusive' };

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

/** Which two things were compared; empty where that is not known. */
export function describeSides({ sides }: Comparison): string {
  return sides ? `${shortMessage(sides.current)} against ${shortMessage(sides.baseline)}` : '';
}

/** A row's verdict as people read it. */
export function verdictOf({ verdict, untouched, threshold }: ComparisonRow): string {
  if (untouched) return 'untouched';
  if (threshold === undefined) return verdict;
  return `${verdict} (${threshold === 'off' ? 'not gated' : `at ${exactPercent(threshold)}`})`;
}

/** Whether a point is undecided, but past its threshold so far or surely slower by something. */
export function looksSlower(row: ComparisonRow, comparison: Comparison): boolean {
  if (row.verdict !== 'unresolved' || row.threshold === 'off') return false;
  return (row.ratio ?? 0) > 1 + thresholdOf(row, comparison) || (row.interval?.[0] ?? 0) > 1;
}

function nameOf(row: ComparisonRow, withRuntime: boolean): string {
  const params = describeParams(row.params);
  const name = `${row.benchmark}/${visibleName(row.case)}${params && ` (${params})`}`;
  return `${shortMessage(name)}${withRuntime ? ` in ${row.runtime}` : ''}`;
}

/** How many rows have each verdict, the most pressing first. */
function countsOf(comparison: Comparison): string[] {
  const { rows } = comparison;
  const suspects = rows.filter((row) => looksSlower(row, comparison)).sort((a, b) => (b.ratio ?? 0) - (a.ratio ?? 0));
  const count = (what: string, holds: (row: ComparisonRow) => unknown): string[] => {
    const { length } = rows.filter((row) => holds(row) && !looksSlower(row, comparison));
    return length > 0 ? [`${length} ${what}`] : [];
  };
  const isUngated = (row: ComparisonRow): boolean => row.verdict === 'slower' && row.threshold === 'off';
  const [failed, slower, ...others] = VERDICTS.map((verdict) =>
    count(verdict, (row) => row.verdict === verdict && !row.untouched && !isUngated(row)),
  );
  const worst = suspects.slice(0, 1).map((row) => {
    const [verb, bound] = suspects.length > 1 ? ['look', 'the worst is '] : ['looks', ''];
    const named = `${nameOf(row, spansRuntimes(rows))}, ${formatChange(row.ratio as number)}`;
    return `${suspects.length} unresolved that ${verb} slower (${bound}${named})`;
  });
  const ungated = count('slower but not gated', isUngated);
  return [failed, slower, worst, ungated, ...others, count('untouched', (row) => row.untouched)].flat();
}

/** The outcome in one line: `Failed: 1 slower, 19 same. Geometric mean +0.6%, threshold 5%.` */
export function comparisonSummary(comparison: Comparison): string {
  const { rows, geometricMean, threshold, allocationThreshold } = comparison;
  const allocating = rows.filter((row) => row.allocationExceeded).length;
  const findings = `${countsOf(comparison).join(', ') || 'no points'}${allocating ? `; ${allocating} allocating more` : ''}`;
  const start = `${OUTCOME_WORDS[outcomeOf(comparison)]}: ${findings}.`;
  if (geometricMean === null && rows.some((row) => row.untouched))
    return `${start} No time was compared, so nothing in this change was guarded.`;
  const mean = geometricMean === null ? 'Threshold' : `Geometric mean ${formatChange(geometricMean)}, threshold`;
  const allocation = allocationThreshold === undefined ? '' : ` (${exactPercent(allocationThreshold)} for allocation)`;
  return `${start} ${mean} ${exactPercent(threshold)}${allocation}.`;
}

/** A threshold as it was given. */
export function exactPercent(fraction: number): string {
  return `${Number((fraction * 100).toPrecision(6))}%`;
}

/** Sentences under one title. */
export interface Remarks {
  title: string;
  tone: 'bad' | 'caution' | 'note';
  sentences: string[];
}

/** What the time columns cannot show, under titles: errors, causes, other changes, and reasons for doubt. */
export function comparisonRemarks(comparison: Comparison): Remarks[] {
  const { rows, warnings, reasons = [], unreached = [] } = comparison;
  const severalRuntimes = spansRuntimes(rows);
  const abridged = (sentences: string[], format: string): string[] => {
    const rest = sentences.length - MAX_REMARKS;
    return rest > 0
      ? [...sentences.slice(0, MAX_REMARKS), `and ${rest} more; the ${format} format lists them all`]
      : sentences;
  };
  const about = (say: (row: ComparisonRow) => string | false | null) =>
    abridged(
      rows.flatMap((row) => {
        const remark = say(row);
        return remark ? `${nameOf(row, severalRuntimes)}: ${remark}` : [];
      }),
      'CSV',
    );
  const remarks: Remarks[] = [
    { title: 'Failures', tone: 'bad', sentences: about(({ error }) => error && shortMessage(error)) },
    {
      title: 'Why it is slower',
      tone: 'bad',
      sentences: about((row) => row.verdict === 'slower' && describeCauses(row)),
    },
    {
      title: 'Why it is faster',
      tone: 'note',
      sentences: about((row) => row.verdict === 'faster' && describeCauses(row)),
    },
    {
      title: 'Allocation grew past its threshold',
      tone: 'bad',
      sentences: about((row) => row.allocationExceeded === true && describeAllocation(row)),
    },
    {
      title: 'Allocation changed',
      tone: 'note',
      sentences: about((row) => !row.allocationExceeded && describeAllocation(row)),
    },
    {
      title: 'Outputs changed',
      tone: 'note',
      sentences: about(({ outputsChanged }) => outputsChanged && 'differs from the baseline'),
    },
    {
      title: 'Changed functions that no benchmark runs',
      tone: 'note',
      sentences: abridged(
        unreached.map(({ name, file, line }) => shortMessage(`${name} at ${file}:${line}`)),
        'JSON',
      ),
    },
    { title: 'Warnings', tone: 'caution', sentences: warnings },
    {
      title: outcomeOf(comparison) === 'failed' ? 'Still open' : 'Why it is inconclusive',
      tone: 'caution',
      sentences: reasons,
    },
  ];
  return remarks.filter(({ sentences }) => sentences.length > 0);
}
