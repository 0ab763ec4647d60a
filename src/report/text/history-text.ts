// A history as people read it, shared by the terminal, Markdown and the page.
import type {
  Change,
  History,
  HistoryCommit,
  Level,
  PointName,
  Series,
  Step,
  Stretch,
} from '../../analysis/history-types.js';
import { pointKey } from '../../analysis/history-types.js';
import { groupBy } from '../../result/group.js';
import { describeParams } from '../../result/params.js';
import { describeAllocation } from './cause-text.js';
import { exactPercent, formatChange, type Remarks } from './comparison-text.js';
import { firstErrorIn } from './first-error.js';
import { plural, shortHash, visibleName } from './phrases.js';
import { shortMessage } from './problems.js';

/** Names points, with their runtime only where there are several. */
export function namerOf(points: PointName[]): (point: PointName) => string {
  const withRuntime = points.some(({ runtime }) => runtime !== points[0].runtime);
  return ({ benchmark, case: name, params, runtime }) => {
    const values = describeParams(params);
    const own = name === 'default' ? '' : `/${visibleName(name)}`;
    return `${visibleName(benchmark)}${own}${values && ` (${values})`}${withRuntime ? ` in ${runtime}` : ''}`;
  };
}

/** `+15% (+9% to +21%)`. */
export function describeChange({ ratio, interval }: Pick<Change, 'ratio' | 'interval'>): string {
  return formatChange(ratio) + (interval ? ` (${interval.map(formatChange).join(' to ')})` : '');
}

/** A commit by its short hash and its subject. */
export function describeCommit({ hash, subject }: HistoryCommit): string {
  return `${shortHash(hash)} ${subject}`.trim();
}

/** Which commit a step is laid to. */
export function describeBlame({ commits: blamed }: Pick<Step, 'commits'>, { commits, method }: History): string {
  const named = commits.filter(({ hash }) => blamed.includes(hash)).map(describeCommit);
  if (method === 'results') return `by ${named[0]}`;
  return named.length === 1 ? named[0] : `one of ${named.length}, which could not all run: ${named.join('; ')}`;
}

/** Whether any point was set against itself at another commit. */
export function comparedAnything({ series }: History): boolean {
  return series.some(({ compared }) => compared);
}

/** Each point with its steps, those with the largest change first. */
export function seriesInOrder({ series, steps, drifts }: History): { series: Series; steps: Step[] }[] {
  const [stepsOf, changesOf] = [steps, [...steps, ...drifts]].map(
    (changes) => new Map(groupBy<Change>(changes, pointKey).map((own) => [pointKey(own[0]), own])),
  );
  const sizeOf = (one: Series): number =>
    Math.max(0, ...(changesOf.get(pointKey(one)) ?? []).map(({ ratio }) => Math.abs(Math.log(ratio))));
  return series
    .toSorted((a, b) => sizeOf(b) - sizeOf(a))
    .map((one) => ({ series: one, steps: (stepsOf.get(pointKey(one)) ?? []) as Step[] }));
}

/** A point's level at each commit; undefined where it has none. */
export function levelsByCommit({ levels, failures }: Series, { commits }: History): (Level | undefined)[] {
  const places = new Map(commits.map(({ hash }, i) => [hash, i]));
  const found = new Array<Level | undefined>(commits.length).fill(undefined);
  for (const level of levels) found.fill(level, places.get(level.from), (places.get(level.to) as number) + 1);
  const failed = new Set(failures.map(({ commit }) => commit));
  return found.map((level, i) => (commits[i].skipped || failed.has(commits[i].hash) ? undefined : level));
}

/** Which commits were looked at. */
export function describeRange({ commits, method }: History): string {
  const ends = `${shortHash(commits[0].hash)}..${shortHash(commits[commits.length - 1].hash)}`;
  return `${method === 'results' ? plural(commits.length, 'result') : plural(commits.length - 1, 'commit')}, ${ends}`;
}

/** What was found, in one line. */
export function historySummary(history: History): string {
  const { steps, drifts, unresolved, series, commits, threshold, method, complete } = history;
  if (!comparedAnything(history)) return 'Nothing could be compared.';
  const slower = steps.filter(({ ratio }) => ratio > 1).length;
  const culprits = new Set(steps.map((step) => step.commits.join())).size;
  const none = method === 'bisect' && drifts.length === 0 ? 'No point was found slower' : 'No step';
  const counts = [
    [drifts.length, 'changed gradually'],
    [unresolved.length, 'unresolved'],
    [commits.filter(({ skipped }) => skipped).length, 'skipped'],
  ].flatMap(([count, what]) => (count ? [`; ${count} ${what}`] : []));
  const directions = method === 'bisect' ? '' : ` (${slower} slower, ${steps.length - slower} faster)`;
  const found =
    steps.length > 0 ? `${plural(steps.length, 'step')}${directions} at ${plural(culprits, 'commit')}` : none;
  return `${complete ? '' : 'Unfinished. '}${found}${counts.join('')}. ${plural(series.length, 'point')}, threshold ${exactPercent(threshold)}.`;
}

/** A failed install or build says what it was in its first line. Its output follows, and may begin with its progress. */
function gistOf(reason: string): string {
  const [what, ...output] = reason.split('\n');
  const why = output[Math.max(firstErrorIn(output), 0)]?.trim();
  return shortMessage(why ? `${what.replace(/:$/, '')}: ${why}` : what);
}

/** One sentence for each reason, with the commits that have it. */
function byReason(failures: Series['failures']): string[] {
  return groupBy(failures, ({ reason }) => gistOf(reason)).map(
    (same) => `${same.map(({ commit }) => shortHash(commit)).join(', ')}: ${gistOf(same[0].reason)}`,
  );
}

/** All but the steps, under titles. */
export function historyRemarks(history: History): Remarks[] {
  const { commits, drifts, unresolved, allocationSteps = [], series, warnings, method } = history;
  const nameOf = namerOf(series);
  const stretch = (one: Stretch): string =>
    `${nameOf(one)}: ${describeChange(one)} over ${shortHash(one.from)}..${shortHash(one.to)}`;
  const skipped = commits.flatMap(({ hash, skipped: reason }) => (reason ? [{ commit: hash, reason }] : []));
  const between = 'A step between two results may be of any commit between them: sweepbench bisect names it.';
  const remarks: Remarks[] = [
    {
      title: 'Changed in several smaller steps',
      tone: 'caution',
      sentences: drifts.map((one) => `${stretch(one)}. No one commit passes the threshold; a lower one may name them.`),
    },
    {
      title: 'Allocation changed',
      tone: 'note',
      sentences: allocationSteps.map(
        (one) => `${nameOf(one)}: ${describeAllocation(one)}, ${describeBlame(one, history)}`,
      ),
    },
    { title: 'Looks changed, but is unresolved', tone: 'caution', sentences: unresolved.map(stretch) },
    { title: 'Skipped', tone: 'caution', sentences: byReason(skipped) },
    {
      title: 'Could not run',
      tone: 'note',
      sentences: series.flatMap((one) => byReason(one.failures).map((sentence) => `${nameOf(one)} at ${sentence}`)),
    },
    {
      title: 'Not compared across',
      tone: 'caution',
      sentences: commits.flatMap(({ hash, environmentChange: change }) =>
        change ? [`${shortHash(hash)}: ${change}`] : [],
      ),
    },
    {
      title: 'Warnings',
      tone: 'caution',
      sentences: method === 'results' && history.steps.length > 0 ? [...warnings, between] : warnings,
    },
  ];
  return remarks.filter(({ sentences }) => sentences.length > 0);
}
