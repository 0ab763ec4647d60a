// Why a comparison that found no regression has not shown that there is none.
import { missingShards } from '../result/merge.js';
import { describeParams } from '../result/params.js';
import type { Point, Result } from '../result/result.js';
import { type Match, timeOf } from './match-points.js';
import type { Gap } from './outcome.js';
import type { ComparisonRow } from './types.js';

/** Enough names to show how two lists differ, and enough of each to know it by. */
const MOST_NAMES = 3;
const MOST_CHARACTERS = 200;

function listOf(names: string[]): string {
  const shown = names.slice(0, MOST_NAMES).map((name) => JSON.stringify(name.slice(0, MOST_CHARACTERS)));
  return names.length > MOST_NAMES ? `${shown.join(', ')} and ${names.length - MOST_NAMES} more` : shown.join(', ');
}

const pointsIn = ({ length }: unknown[]): string => (length === 1 ? '1 point' : `${length} points`);

/** The first thing that no point of one side shares with any of the other. */
function mismatchOf(matches: Match[]): string {
  const commands = matches.every(({ runtime }) => runtime === 'shell');
  const aspects: [string, (point: Point, runtime: string) => string, string][] = [
    ['benchmarks', (point) => point.benchmark, 'Give the benchmark the same name on both sides.'],
    commands
      ? ['commands', (point) => point.case, 'Give each command a lasting name with exec --case-name.']
      : ['cases', (point) => point.case, 'Give the cases the same names on both sides.'],
    [
      'parameters',
      (point) => Object.keys(point.params).sort().join(', '),
      'Give the axes the same names on both sides.',
    ],
    ["parameters' values", (point) => describeParams(point.params), 'Measure the same values on both sides.'],
    ['runtimes', (_, runtime) => runtime, 'Measure both sides in the same runtimes.'],
  ];
  for (const [aspect, describe, remedy] of aspects) {
    const [before, after] = (['before', 'after'] as const).map(
      (side) => new Set(matches.flatMap(({ [side]: point, runtime }) => (point ? describe(point, runtime) : []))),
    );
    if ([...before].some((name) => after.has(name))) continue;
    return `the ${aspect} differ (${listOf([...before])} before, ${listOf([...after])} now). ${remedy}`;
  }
  return 'no point has the same benchmark, case and parameters on both sides.';
}

/** Why points that both sides have, and that did not fail now, lack a time. */
function untimedGaps(matches: Match[]): string[] {
  const shared = matches.filter(({ before, after }) => before && after?.status === 'ok');
  const failed = shared.flatMap(({ before }) => (before && before.status !== 'ok' ? [before] : []));
  const quick = shared.filter(({ before, after }) => before?.status === 'ok' && !(timeOf(before) && timeOf(after)));
  const errors = [...new Set(failed.map((point) => point.error?.message ?? point.status))];
  return [
    failed.length > 0 && `The baseline failed at ${pointsIn(failed)}: ${listOf(errors)}.`,
    quick.length > 0 &&
      `A call was too quick for the clock at ${pointsIn(quick)}: time more work a call, or leave out runs.`,
  ].filter((reason) => reason !== false);
}

function nothingCompared(matches: Match[]): string {
  const start = 'No point could be compared';
  if (matches.some(({ before, after }) => before && after)) return `${start}: none has a time on both sides.`;
  return `${start}: ${matches.some(({ after }) => after) ? mismatchOf(matches) : 'the current result has no points.'}`;
}

/** What a result lacks, if anything. */
function shortfallOf(result: Result): string | null {
  const [missing, count] = [missingShards(result).length, result.sweep?.shards?.count ?? 0];
  if (missing > 0) return `holds only ${count - missing} of ${count} shards`;
  return result.complete ? null : 'is incomplete';
}

/** All that a comparison leaves open. `rows` are those of `matches`. */
export function findGaps(baseline: Result, current: Result, matches: Match[], rows: ComparisonRow[]): Gap[] {
  const [before, after] = [baseline, current].map(shortfallOf);
  const noisy = rows.filter((row) => row.verdict === 'unresolved' && row.ratio !== null && row.threshold !== 'off');
  const unweighed = rows.filter(({ allocationExceeded }) => allocationExceeded === null);
  const reasons = [
    ...untimedGaps(matches.filter((_, i) => !rows[i].untouched)),
    after && `The current result ${after}, so some points may not have been compared.`,
    before &&
      rows.some(({ verdict }) => verdict === 'added') &&
      `The baseline ${before}, so added points may not be new.`,
    !after && rows.length === 0 && 'Neither result has any points.',
    noisy.length > 0 &&
      `The times of ${pointsIn(noisy)} cannot yet be placed on either side of the threshold: measure for longer, or widen it.`,
    unweighed.length > 0 && `Allocation was not measured on both sides at ${pointsIn(unweighed)}.`,
  ];
  const gaps = reasons.flatMap((reason) => (reason ? [{ reason }] : []));
  const compared = baseline.points.length === 0 || rows.some(({ ratio, untouched }) => ratio !== null || untouched);
  return compared ? gaps : [{ reason: nothingCompared(matches), fatal: true }, ...gaps];
}
