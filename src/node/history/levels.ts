// A point's time at each commit, from the processes that the comparisons happened to time. Those ran minutes apart, on a
// machine that changes its pace, and a product of all their ratios would wander off, since most are of a single pair.
// So the changes that got a verdict give the outline, and what both processes of a pair lie off it is laid to the machine.
import type { Level } from '../../analysis/history-types.js';
import { groupBy } from '../../result/group.js';
import { sum } from '../../stats/sum.js';
import { summarize } from '../../stats/summarize.js';
import { studentQuantile } from '../../wasm/analysis.js';
import type { Answered, Link, Timed } from './questions.js';

const CONFIDENCE = 0.95;

/** The geometric mean of some times. */
export function typicalNs(timesNs: number[]): number {
  return Math.exp(summarize(timesNs.map(Math.log)).mean);
}

/** For each commit at which the point ran, the earliest that is known to run the same code for it. */
function versionsOf(answers: Answered[]): Map<number, number> {
  const versions = new Map<number, number>();
  for (const { before, after, answer } of answers.toSorted((a, b) => a.after - b.after)) {
    if (answer.kind === 'broken') continue;
    if (!versions.has(before)) versions.set(before, before);
    if (answer.kind === 'untouched') versions.set(after, versions.get(before) as number);
    else if (!versions.has(after)) versions.set(after, after);
  }
  return versions;
}

/** A comparison of two versions. */
type Timing = Link & Timed;

/**
 * The logarithm of each version's time over the first's, by the verdicts alone. Where one across several versions says
 * more than the narrower ones within it, the rest is spread evenly over the links that have no verdict of their own.
 */
function outlineOf(timings: Timing[], versions: number[]): Map<number, number> {
  const rises = versions.map(() => 0);
  const known = new Set<number>();
  const changes = timings
    .filter(({ verdict }) => verdict === 'slower' || verdict === 'faster')
    .sort((a, b) => a.after - a.before - (b.after - b.before) || b.afterNs.length - a.afterNs.length);
  for (const { before, after, ratio, interval } of changes) {
    const within = [...versions.keys()].filter((i) => versions[i] > before && versions[i] <= after);
    const free = within.filter((i) => !known.has(i));
    const rest = Math.log(ratio) - sum(within.map((i) => rises[i]));
    if (Math.abs(rest) <= Math.log((interval?.[1] ?? ratio) / ratio)) continue;
    for (const i of free) rises[i] += rest / free.length;
    if (within.length === 1) known.add(within[0]);
  }
  return new Map(versions.map((version, i) => [version, sum(rises.slice(0, i + 1))]));
}

/** The half-width of the interval for a mean of `count` values; NaN where nothing shows their spread. */
function marginOf(sd: number | null, degrees: number, count: number): number {
  return degrees > 0 ? (studentQuantile(CONFIDENCE, degrees) * (sd ?? 0)) / Math.sqrt(count) : Number.NaN;
}

/** Each version's time at the machine's usual pace, and the factor of its interval. The spread is pooled over all of them. */
function timesOf(timings: Timing[], outline: Map<number, number>): Map<number, { timeNs: number; factor: number }> {
  const pairs = timings.flatMap(({ before, after, beforeNs, afterNs }) =>
    afterNs.map((ns, i) => {
      const sides = [
        { version: before, log: Math.log(beforeNs[i]) },
        { version: after, log: Math.log(ns) },
      ];
      return { sides, pace: sum(sides.map(({ version, log }) => log - (outline.get(version) as number))) / 2 };
    }),
  );
  if (pairs.length === 0) return new Map();
  const paces = summarize(pairs.map(({ pace }) => pace));
  const samples = pairs.flatMap(({ sides, pace }) => sides.map((side) => ({ ...side, log: side.log - pace })));
  const groups = groupBy(samples, ({ version }) => version).map((own) => ({
    own,
    mean: summarize(own.map(({ log }) => log)).mean,
  }));
  const degrees = samples.length - groups.length;
  const { sd } = summarize(groups.flatMap(({ own, mean }) => own.map(({ log }) => log - mean)));
  const pooled = (sd ?? 0) * Math.sqrt((samples.length - 1) / degrees);
  const paceMargin = marginOf(paces.sd, pairs.length - 1, pairs.length);
  return new Map(
    groups.map(({ own, mean }) => {
      const factor = Math.exp(Math.hypot(marginOf(pooled, degrees, own.length), paceMargin));
      return [own[0].version, { timeNs: Math.exp(mean + paces.mean), factor }];
    }),
  );
}

/** A level for each run of commits that share a measurement. */
export function levelsOf(answers: Answered[], hashes: string[]): Level[] {
  const versions = versionsOf(answers);
  const versionOf = (commit: number): number => versions.get(commit) as number;
  const timings = answers.flatMap(({ before, after, answer }) =>
    answer.kind === 'timed' ? [{ ...answer, before: versionOf(before), after: versionOf(after) }] : [],
  );
  const distinct = [...new Set(versions.values())].sort((a, b) => a - b);
  const times = timesOf(timings, outlineOf(timings, distinct));

  const commits = [...versions.keys()].sort((a, b) => a - b);
  const starts = commits.flatMap((commit, i) => (versions.get(commit) === versions.get(commits[i - 1]) ? [] : [i]));
  return starts.flatMap((start, i): Level[] => {
    const time = times.get(versionOf(commits[start]));
    if (!time) return [];
    const { timeNs, factor } = time;
    const [from, to] = [start, (starts[i + 1] ?? commits.length) - 1].map((place) => hashes[commits[place]]);
    return [{ from, to, timeNs, interval: factor >= 1 ? [timeNs / factor, timeNs * factor] : null }];
  });
}
