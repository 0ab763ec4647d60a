import { isContestant } from '../../../result/contestant.js';
import { groupBy } from '../../../result/group.js';
import { describeParams, paramsKey } from '../../../result/params.js';
import type { Point, Result } from '../../../result/result.js';
import { formatTime } from '../../../result/units.js';
import { marginText } from '../../text/figures.js';
import { abridge, plural, visibleName } from '../../text/phrases.js';
import { formatRatio, isTimed, type Rank } from '../../text/rank.js';
import { rankPoints, ranksInOrder } from '../../text/rank-points.js';
import { extent } from './axis.js';
import { caseName, type Row, rowsOf } from './rows.js';

/** A sentence that names more cases than this is a table. */
const MOST_NAMES = 4;

/** Up to this many combinations get a sentence each; more, or those of one benchmark among several, are tallied in one. */
const MOST_CONTESTS = 3;

const timeOf = (row: Row): number => row.point.wall?.estimate ?? 0;
const nameOf = (row: Row): string => caseName(row.point);

/** For each benchmark and runtime, which case is fastest or, where none has a rival, how long a call takes. */
export function describeStandings(result: Result): string[] {
  const rows = rowsOf(result, ranksInOrder(result, rankPoints(result, { heedsBaseline: false })));
  const ranks = rankPoints(result);
  const manyBenchmarks = rows.some(({ point }) => point.benchmark !== rows[0].point.benchmark);
  const manyRuntimes = rows.some(({ runtime }) => runtime !== rows[0].runtime);
  const timed = rows.filter(({ point }) => isTimed(point) && isContestant(point));
  const sweeps = groupBy(timed, ({ point, runtime }) => JSON.stringify([point.benchmark, runtime]));
  return sweeps.flatMap((sweep) => {
    const [{ point, runtime }] = sweep;
    const ranked = sweep.filter(({ rank }) => rank);
    const contests = groupBy(ranked, (row) => paramsKey(row.point.params));
    for (const contest of contests) contest.sort((a, b) => timeOf(a) - timeOf(b));
    const scope = [manyBenchmarks && visibleName(point.benchmark), manyRuntimes && runtime].filter(Boolean);
    const prefix = scope.length > 0 ? `${scope.join(' in ')}: ` : '';
    // With calls in flight, the time is not that of a call.
    if (contests.length === 0) return point.mode === 'concurrent' ? [] : prefix + describeTimes(sweep);
    const isTallied = contests.length > (manyBenchmarks ? 1 : MOST_CONTESTS);
    const standings = isTallied ? [describeContests(contests)] : contests.map(describeContest);
    return [...describeBaseline(sweep, ranks), ...standings].map((sentence) => prefix + sentence);
  });
}

function at({ point }: Row): string {
  const params = describeParams(point.params);
  return params && ` at ${params}`;
}

function describeTimes(rows: Row[]): string {
  const sorted = rows.toSorted((a, b) => timeOf(a) - timeOf(b));
  const [least, most] = [sorted[0], sorted[sorted.length - 1]];
  if (least === most) {
    const time = `${formatTime(timeOf(least))} ${marginText(least.point)}`.trim();
    return `${nameOf(least)} takes ${time} a call${at(least)}.`;
  }
  const oneCase = rows.every(({ point }) => point.case === least.point.case);
  const end = (row: Row) => `${formatTime(timeOf(row))}${oneCase ? '' : ` for ${nameOf(row)}`}${at(row)}`;
  return `${oneCase ? nameOf(least) : 'A call'} takes from ${end(least)} to ${end(most)}.`;
}

function describeBaseline(rows: Row[], ranks: Map<Point, Rank>): string[] {
  const base = rows.find(({ point }) => point.baseline);
  const others = rows.filter(({ point }) => !point.baseline && ranks.has(point));
  if (!base || others.length === 0) return [];
  const spans = groupBy(others, nameOf).map((same) => {
    const ends = extent(same.map(({ point }) => ranks.get(point)?.ratio ?? 1)).map(formatRatio);
    return `${nameOf(same[0])} takes ${[...new Set(ends)].join(' to ')}`;
  });
  return [`${abridge(spans, MOST_NAMES)} as long as the baseline, ${nameOf(base)}.`];
}

/** `rivals` are in order of time. */
function describeContest(rivals: Row[]): string {
  const [best, next] = rivals;
  if (best.rank?.standing === 'fastest') {
    const lead = `the next, ${nameOf(next)}, takes ${formatRatio(timeOf(next) / timeOf(best))} as long`;
    return `${nameOf(best)} is fastest${at(best)}, with ${formatTime(timeOf(best))} a call; ${lead}.`;
  }
  const close = rivals.filter(({ rank }) => rank?.standing === 'close').map(nameOf);
  const state = best.rank?.fewSamples ? 'have too few samples' : 'are too close to call';
  const why = close.length > 1 ? `${abridge(close, MOST_NAMES)} ${state}` : 'a rival has no time';
  return `No case is clearly fastest${at(best)}: ${why}.`;
}

function describeContests(contests: Row[][]): string {
  const decided = contests.filter(([best]) => best.rank?.standing === 'fastest');
  const total = plural(contests.length, 'combination');
  if (decided.length === 0) return `No case is clearly fastest at any of ${total}.`;

  const [first, ...others] = groupBy(decided, ([best]) => best.point.case).sort((a, b) => b.length - a.length);
  const share = first.length === contests.length ? 'all' : `${first.length} of`;
  const wins = others.map((won) => `${nameOf(won[0][0])} at ${won.length}`);
  const thin = contests.filter(([best]) => best.rank?.fewSamples).length;
  const open = contests.length - decided.length - thin;
  const tally = abridge([`${nameOf(first[0][0])} is fastest at ${share} ${total}`, ...wins], MOST_NAMES);
  const undecided =
    (open === 0 ? '' : `; ${open} ${open === 1 ? 'is' : 'are'} too close to call`) +
    (thin === 0 ? '' : `; ${thin} ${thin === 1 ? 'has' : 'have'} too few samples`);

  const leadOf = ([best, next]: Row[]) => timeOf(next) / timeOf(best);
  const widest = decided.reduce((a, b) => (leadOf(b) > leadOf(a) ? b : a));
  const lead = `${formatRatio(leadOf(widest))}: ${nameOf(widest[0])} over ${nameOf(widest[1])}${at(widest[0])}`;
  return `${tally}${undecided}. The widest lead over a runner-up is ${lead}.`;
}
