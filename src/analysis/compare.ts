import { groupBy } from '../result/group.js';
import { sameOutput } from '../result/output.js';
import { paramsKey } from '../result/params.js';
import type { Environment, Point, Result, Wall } from '../result/result.js';
import { marginOf } from '../stats/estimate.js';
import { compareRatios, type Side } from '../wasm/analysis.js';
import type { Comparison, ComparisonRow, Verdict } from './types.js';

/** Settings of `compare`. */
export interface CompareOptions {
  /** A change smaller than this fraction does not count. The default is 0.05. */
  threshold?: number;
  /** True where both results were measured side by side in the same processes, so that their noise cancels. */
  paired?: boolean;
}

interface Match {
  runtime: string;
  before?: Point;
  after?: Point;
}

/** A change in allocation of fewer bytes a call than this is within the probe's error. */
const LEAST_BYTES = 64;

/** Compares two results point by point. `passed` is false where a point got slower or failed. */
export function compare(baseline: Result, current: Result, options: CompareOptions = {}): Comparison {
  const { threshold = 0.05, paired = false } = options;
  if (!(Number.isFinite(threshold) && threshold >= 0)) {
    throw new RangeError(`threshold must be a fraction of 0 or more, such as 0.05, but is ${threshold}`);
  }
  const rows: ComparisonRow[] = [];
  const timed: ComparisonRow[] = [];
  const pairs: [Side, Side][] = [];
  for (const match of matchPoints(baseline, current)) {
    const row = describeMatch(match, threshold);
    const [before, after] = [wallOf(match.before), wallOf(match.after)];
    rows.push(row);
    if (before && after) {
      timed.push(row);
      pairs.push([sideOf(before), sideOf(after)]);
    }
  }
  const { ratios, geometricMean } = compareRatios(pairs, paired);
  timed.forEach((row, i) => {
    const [ratio, factor, measuredFactor] = ratios.subarray(3 * i, 3 * i + 3);
    const verdict = judge(Math.max(ratio, 1 / ratio), ratio > 1, factor, measuredFactor, 1 + threshold);
    Object.assign(row, { ratio, interval: [ratio / factor, ratio * factor], verdict });
  });
  return {
    threshold,
    rows,
    geometricMean: timed.length > 0 ? geometricMean : null,
    passed: rows.every((row) => row.verdict !== 'slower' && row.verdict !== 'failed'),
    warnings: doubts(baseline, current, rows, pairs),
  };
}

/** A change must be both past the threshold and beyond chance. `same` is within it, as far as was measured. */
function judge(change: number, slower: boolean, factor: number, measuredFactor: number, limit: number): Verdict {
  if (change > limit && change > factor) return slower ? 'slower' : 'faster';
  return change * measuredFactor <= limit ? 'same' : 'unresolved';
}

function wallOf(point?: Point): Wall | null {
  return point?.status === 'ok' && point.wall && point.wall.estimate > 0 ? point.wall : null;
}

function sideOf(wall: Wall): Side {
  return { estimate: wall.estimate, margin: marginOf(wall), processes: wall.processes ?? [wall.estimate] };
}

function matchPoints(baseline: Result, current: Result): Match[] {
  // Two results of one runtime each are compared even where the runtimes differ.
  const byRuntime = [baseline, current].some((result) => distinct(result, ({ runtime }) => runtime).length > 1);
  const entries = [current, baseline].flatMap((result, side) =>
    result.points.map((point) => ({ point, side, runtime: result.environments[point.environment].runtime })),
  );
  const groups = groupBy(entries, ({ point, runtime }) =>
    JSON.stringify([point.benchmark, point.case, paramsKey(point.params), byRuntime && runtime]),
  );
  return groups.flatMap((group) => {
    const [afters, befores] = [0, 1].map((side) => group.filter((entry) => entry.side === side));
    return Array.from({ length: Math.max(afters.length, befores.length) }, (_, i) => ({
      runtime: group[0].runtime,
      before: befores[i]?.point,
      after: afters[i]?.point,
    }));
  });
}

function describeMatch({ runtime, before, after }: Match, threshold: number): ComparisonRow {
  const point = (after ?? before) as Point;
  const failed = after !== undefined && after.status !== 'ok';
  const [baseline, current] = [before?.memory?.allocated ?? Number.NaN, after?.memory?.allocated ?? Number.NaN];
  const reallocated = Math.abs(current - baseline) > Math.max(baseline * threshold, LEAST_BYTES);
  const comparable = before?.outputs.length && after?.outputs.length;
  return {
    benchmark: point.benchmark,
    case: point.case,
    params: point.params,
    runtime,
    baselineNs: wallOf(before)?.estimate ?? null,
    currentNs: wallOf(after)?.estimate ?? null,
    ratio: null,
    interval: null,
    verdict: failed ? 'failed' : !after ? 'removed' : before ? 'unresolved' : 'added',
    allocated: reallocated ? { baseline, current } : null,
    outputsChanged: comparable ? !sameOutput(before.outputs[0], after.outputs[0]) : false,
    error: failed ? (after.error?.message ?? after.status) : null,
  };
}

function distinct(result: Result, describe: (environment: Environment) => string): string[] {
  return [...new Set(result.environments.map(describe))].sort();
}

function doubts(baseline: Result, current: Result, rows: ComparisonRow[], pairs: [Side, Side][]): string[] {
  const aspects: Record<string, (environment: Environment) => string> = {
    machines: ({ cpu, cores, os }) => [cpu, cores && `${cores} cores`, os].filter(Boolean).join(', '),
    runtimes: ({ runtime, version }) => [runtime, version].filter(Boolean).join(' '),
  };
  const warnings = Object.entries(aspects).flatMap(([aspect, describe]) => {
    const [before, after] = [baseline, current].map((result) => distinct(result, describe).join(' and '));
    return before === after
      ? []
      : [`The ${aspect} differ (${before} before, ${after} now), which may explain a change.`];
  });
  if (!baseline.complete) warnings.push('The baseline is incomplete: points that it lacks show as added.');
  if (!current.complete) warnings.push('The current result is incomplete: points that it lacks show as removed.');
  if (pairs.length === 0) warnings.push('No point was timed in both results, so no time was compared.');
  if (rows.some((row) => row.verdict === 'unresolved') && pairs.flat().some((side) => side.processes.length < 2)) {
    warnings.push(
      'One process cannot show the spread between processes, so a typical one is assumed. To resolve smaller changes, measure with --processes 5, or compare the two bench files.',
    );
  }
  return warnings;
}
