import { isContestant } from '../result/contestant.js';
import { sameOutput } from '../result/output.js';
import type { Environment, Point, Result, Wall } from '../result/result.js';
import { isInDoubt, marginOf, ratioMarginOf } from '../stats/estimate.js';
import { compareRatios, type Side } from '../wasm/analysis.js';
import { causesOf, profileWarnings } from './causes.js';
import { describeHiddenFirstCalls } from './first-calls.js';
import { findGaps } from './gaps.js';
import { type Match, matchPoints, timeOf } from './match-points.js';
import { thresholdOf } from './next-pairs.js';
import { withGaps } from './outcome.js';
import type { ComparisonRow, ConcludedComparison } from './types.js';
import { isSingle, judgePairs, judgeRatio, judgeSingles, pairsOf } from './verdict.js';

/** Settings of `compare`. */
export interface CompareOptions {
  /** A change smaller than this fraction does not count. The default is 0.05. */
  threshold?: number;
  /** Gives some points a threshold of their own, or `off` for those whose time is only reported. */
  thresholdOf?(point: Pick<Point, 'benchmark' | 'case' | 'params'>): number | 'off' | undefined;
  /** Fails a point whose allocation grew by more than this fraction. By default allocation is only reported. */
  allocationThreshold?: number;
  /** True where both results were measured in turns, process by process, so that their noise cancels. */
  paired?: boolean;
  /** True where, besides, pairs of processes were added until the answer was clear, which needs a stricter test. */
  sequential?: boolean;
}

/** A change in allocation of fewer bytes a call than this is within the probe's error. */
export const LEAST_BYTES = 64;

/** Compares two results point by point. `outcome` says whether anything got worse, or that this is not known. */
export function compare(baseline: Result, current: Result, options: CompareOptions = {}): ConcludedComparison {
  return compareTouched(baseline, current, options, () => false);
}

/** As `compare`, where some of the current result's points run no changed code, and were not timed. */
export function compareTouched(
  baseline: Result,
  current: Result,
  options: CompareOptions,
  isUntouched: (point: Point) => boolean,
): ConcludedComparison {
  const { threshold = 0.05, allocationThreshold, paired = false, sequential = false } = options;
  checkFraction('threshold', threshold);
  if (allocationThreshold !== undefined) checkFraction('allocationThreshold', allocationThreshold);
  const matches = matchPoints(baseline, current);
  const rows = matches.map((match): ComparisonRow => {
    if (match.after && isUntouched(match.after))
      return { ...describeMatch(match, threshold), verdict: 'same', untouched: true };
    const row = describeMatch(match, threshold, allocationThreshold);
    const own = options.thresholdOf?.(row);
    if (own !== undefined && own !== 'off') checkFraction('thresholdOf', own);
    return own === undefined ? row : { ...row, threshold: own };
  });
  const sideOf = (wall: Wall, point?: Point): Side => {
    const { estimate, processes = [estimate] } = wall;
    if (paired) return { estimate, margin: ratioMarginOf(wall), processes };
    // Processes that all shared their core agree with each other, so only the interval has the doubt about that.
    return { estimate, margin: marginOf(wall), processes: isInDoubt(point) ? [estimate] : processes };
  };
  const timed = matches.flatMap((match, i) => {
    const [before, after] = [timeOf(match.before), timeOf(match.after)];
    return before && after
      ? [{ row: rows[i], before, after, sides: [sideOf(before, match.before), sideOf(after, match.after)] as const }]
      : [];
  });
  const pairs = timed.map(({ sides }) => sides);
  const fixed = sequential ? null : compareRatios(pairs, paired);
  for (const [i, { row, before, after }] of timed.entries()) {
    const own = thresholdOf(row, { threshold });
    if (!fixed) Object.assign(row, judgeInTurns(before, after, timed.length, own));
    else if ([before, after].some(isSingle)) Object.assign(row, judgeSingles(before, after, own));
    else Object.assign(row, judgeRatio(fixed.subarray(3 * i, 3 * i + 3), own));
  }
  for (const [i, { before, after }] of matches.entries()) Object.assign(rows[i], causesOf(rows[i], before, after));
  const logSum = timed.reduce((sum, { row }) => sum + Math.log(row.ratio as number), 0);
  const warnings = [...environmentWarnings(baseline, current), ...profileWarnings([baseline, current], matches, rows)];
  const [wasProbed, isProbed] = [baseline, current].map(({ points }) => points.some(({ sharedCore }) => sharedCore));
  if (wasProbed !== isProbed && !paired && !sequential) {
    warnings.push(
      `Only the ${isProbed ? 'current result' : 'baseline'} leaves out the moments when another thread shared the core, which may explain a change.`,
    );
  }
  if (matches.some(({ before, after }) => before && after && before.mode !== after.mode))
    warnings.push('Some points have firstCall or concurrency on one side only, which may explain a change.');
  warnings.push(...describeHiddenFirstCalls(current.points));
  if (!baseline.complete) warnings.push('The baseline is incomplete: points that it lacks show as added.');
  if (!current.complete) warnings.push('The current result is incomplete: points that it lacks show as removed.');
  if (timed.length === 0 && !rows.some((row) => row.untouched))
    warnings.push('No point was timed in both results, so no time was compared.');
  if (
    matches.some(({ before, after }) => [before, after].some((point) => timeOf(point) && !isContestant(point as Point)))
  ) {
    warnings.push(
      'Some points were warned of work that is not in their time (pending, unconsumed or output-changed), so their verdicts say little: sweepbench run names them.',
    );
  }
  const open = sequential ? [] : timed.filter(({ row }) => row.verdict === 'unresolved');
  const sampled = open.filter(({ before, after }) => ![before, after].some(isSingle));
  if (sampled.length < open.length)
    warnings.push('One sample is too few for a verdict: raise runs or maxTimeMs, or measure with --processes 5.');
  if (sampled.some(({ sides }) => sides.some(({ processes }) => processes.length < 2))) {
    warnings.push(
      'One process cannot show the spread between processes, so a typical one is assumed. To resolve smaller changes, measure with --processes 5, or compare the two bench files.',
    );
  }
  const comparison = {
    threshold,
    ...(allocationThreshold !== undefined && { allocationThreshold }),
    rows,
    geometricMean: timed.length > 0 ? Math.exp(logSum / timed.length) : null,
    passed: true,
    warnings,
  };
  return withGaps(comparison, findGaps(baseline, current, matches, rows));
}

function checkFraction(name: string, value: number): void {
  if (Number.isFinite(value) && value >= 0) return;
  throw new RangeError(`${name} must be a fraction of 0 or more, such as 0.05, but is ${value}`);
}

function judgeInTurns(before: Wall, after: Wall, points: number, threshold: number): Partial<ComparisonRow> {
  const pairs = pairsOf(before, after);
  const judgement = judgePairs(pairs, points, threshold);
  // The new side's own mean would bring back the noise that pairing took out, and could contradict the verdict.
  return { ...judgement, pairs: pairs.length, currentNs: before.estimate * judgement.ratio };
}

function describeMatch(
  { runtime, before, after }: Match,
  threshold: number,
  allocationThreshold?: number,
): ComparisonRow {
  const point = (after ?? before) as Point;
  const failed = after !== undefined && after.status !== 'ok';
  const [baseline, current] = [before?.memory?.allocated ?? Number.NaN, after?.memory?.allocated ?? Number.NaN];
  const allowedBytes = (fraction: number): number => Math.max(baseline * fraction, LEAST_BYTES);
  const reallocated =
    Math.abs(current - baseline) > allowedBytes(Math.min(threshold, allocationThreshold ?? threshold));
  const gated = allocationThreshold !== undefined && before?.status === 'ok' && after?.status === 'ok';
  const comparable = before?.outputs.length && after?.outputs.length;
  return {
    benchmark: point.benchmark,
    case: point.case,
    params: point.params,
    runtime,
    baselineNs: timeOf(before)?.estimate ?? null,
    currentNs: timeOf(after)?.estimate ?? null,
    ratio: null,
    interval: null,
    verdict: failed ? 'failed' : !after ? 'removed' : before ? 'unresolved' : 'added',
    allocated: reallocated ? { baseline, current } : null,
    ...(gated && {
      allocationExceeded: Number.isNaN(current - baseline)
        ? null
        : current - baseline > allowedBytes(allocationThreshold),
    }),
    outputsChanged: comparable ? !sameOutput(before.outputs[0], after.outputs[0]) : false,
    error: failed ? (after.error?.message ?? after.status) : null,
  };
}

function environmentWarnings(baseline: Result, current: Result): string[] {
  const aspects: Record<string, (environment: Environment) => string> = {
    machines: ({ cpu, cores, os }) => [cpu, cores && `${cores} cores`, os].filter(Boolean).join(', '),
    runtimes: ({ runtime, version }) => [runtime, version].filter(Boolean).join(' '),
    'values of NODE_ENV': ({ nodeEnv }) => nodeEnv ?? 'none',
  };
  return Object.entries(aspects).flatMap(([aspect, describe]) => {
    const [before, after] = [baseline, current].map(({ environments }) =>
      [...new Set(environments.map(describe))].sort().join(' and '),
    );
    return before === after
      ? []
      : [`The ${aspect} differ (${before} before, ${after} now), which may explain a change.`];
  });
}
