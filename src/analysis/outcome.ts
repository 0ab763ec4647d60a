import type { Comparison, ComparisonRow, ConcludedComparison, Outcome } from './types.js';

/** Something that keeps a comparison from being conclusive. */
export interface Gap {
  reason: string;
  /** Whether it leaves the comparison worth nothing, so that it must not count as `passed` even in the lenient sense. */
  fatal?: boolean;
}

function isRegression({ verdict, threshold, allocationExceeded }: ComparisonRow): boolean {
  return (verdict === 'slower' && threshold !== 'off') || verdict === 'failed' || allocationExceeded === true;
}

/** A comparison with more gaps, and the outcome that follows. A regression fails whatever else is open. */
export function withGaps(comparison: Comparison, gaps: Gap[]): ConcludedComparison {
  const reasons = [...(comparison.reasons ?? []), ...gaps.map((gap) => gap.reason)];
  const failed = comparison.rows.some(isRegression);
  return {
    ...comparison,
    passed: comparison.passed && !failed && !gaps.some((gap) => gap.fatal),
    outcome: failed ? 'failed' : reasons.length > 0 ? 'inconclusive' : 'passed',
    reasons,
  };
}

/** The outcome of any comparison, also of one that was saved without. */
export function outcomeOf({ outcome, passed, rows }: Comparison): Outcome {
  if (outcome || !passed) return outcome ?? 'failed';
  const open = rows.filter(({ verdict }) => verdict === 'unresolved' || verdict === 'removed');
  const compared = rows.some(({ ratio }) => ratio !== null);
  const resolved = compared ? open.every(({ verdict }) => verdict === 'removed') : open.length === 0;
  return resolved && rows.length > 0 ? 'passed' : 'inconclusive';
}
