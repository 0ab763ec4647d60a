/** What `--columns`, `--baseline` and `--no-rank` do to a result. None of them changes what is measured. */
import { checkColumns } from '../../report/text/columns.js';
import { abridge } from '../../report/text/phrases.js';
import { withBaseline, withoutRanks } from '../../result/baseline.js';
import type { Point, Result } from '../../result/result.js';
import { UsageError } from '../usage-error.js';
import type { OutputFlags } from './options.js';

/** Enough names to spot a slip among them. */
const MOST_CASES_NAMED = 12;

/** Refuses a `--baseline` that is none of these points' cases. */
export function checkBaseline(points: readonly Pick<Point, 'case'>[], { baseline }: OutputFlags): void {
  if (baseline === undefined || points.length === 0 || points.some((point) => point.case === baseline)) return;
  const names = [...new Set(points.map((point) => point.case))].map((name) => JSON.stringify(name));
  throw new UsageError(`--baseline ${baseline} names no case; the cases are ${abridge(names, MOST_CASES_NAMED)}`);
}

/** The error for `--columns` that a result does not have, if there is one. */
export function columnsError({ points }: Result, { columns }: OutputFlags): UsageError | null {
  try {
    checkColumns(columns, points);
    return null;
  } catch (cause) {
    return new UsageError(`--columns: ${(cause as Error).message}`, { cause });
  }
}

/** Refuses flags that do not suit a saved result. */
export function checkPresentation(result: Result, flags: OutputFlags): void {
  checkBaseline(result.points, flags);
  const error = columnsError(result, flags);
  if (error) throw error;
}

/** The result with its ratios as the flags want them. */
export function withChosenRanks(result: Result, { baseline, rank }: OutputFlags): Result {
  if (rank === false) return withoutRanks(result);
  return baseline === undefined ? result : withBaseline(result, baseline);
}
