// A point's time at each commit, from the processes that the comparisons happened to time. A product of their ratios
// would wander off, since most are of a single pair.
import type { Level } from '../../analysis/history-types.js';
import { groupBy } from '../../result/group.js';
import { sum } from '../../stats/sum.js';
import { summarize } from '../../stats/summarize.js';
import { studentQuantile } from '../../wasm/analysis.js';
import type { Answered } from './questions.js';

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

/** A level for each run of commits that share a measurement. The spread between processes is pooled over all of them. */
export function levelsOf(answers: Answered[], hashes: string[]): Level[] {
  const versions = versionsOf(answers);
  const samples = answers.flatMap(({ before, after, answer }) =>
    answer.kind === 'timed'
      ? [...answer.beforeNs.map((ns) => [before, ns]), ...answer.afterNs.map((ns) => [after, ns])]
      : [],
  );
  const summaries = new Map(
    groupBy(samples, ([commit]) => versions.get(commit)).map((own) => [
      versions.get(own[0][0]),
      summarize(own.map(([, ns]) => Math.log(ns))),
    ]),
  );
  const degrees = samples.length - summaries.size;
  const squares = sum([...summaries.values()].map(({ sd, count }) => (sd ?? 0) ** 2 * (count - 1)));
  const spread = degrees > 0 ? studentQuantile(CONFIDENCE, degrees) * Math.sqrt(squares / degrees) : null;

  const commits = [...versions.keys()].sort((a, b) => a - b);
  const starts = commits.flatMap((commit, i) => (versions.get(commit) === versions.get(commits[i - 1]) ? [] : [i]));
  return starts.flatMap((start, i): Level[] => {
    const summary = summaries.get(versions.get(commits[start]));
    if (!summary) return [];
    const timeNs = Math.exp(summary.mean);
    const factor = spread === null ? null : Math.exp(spread / Math.sqrt(summary.count));
    const [from, to] = [start, (starts[i + 1] ?? commits.length) - 1].map((place) => hashes[commits[place]]);
    return [{ from, to, timeNs, interval: factor === null ? null : [timeNs / factor, timeNs * factor] }];
  });
}
