// From what the searches found, by places and keys, to a `History`, by hashes and names.
import { type History, type HistoryCommit, largestFirst, type PointName } from '../../analysis/history-types.js';
import type { Pursued } from './inquiry.js';
import { levelsOf, typicalNs } from './levels.js';
import type { Answered, Link } from './questions.js';
import type { Finding } from './search.js';

/** Why a point could not run, by the commits' places. */
function failuresIn(answers: Answered[]): Map<number, string> {
  return new Map(
    answers.flatMap(({ answer, ...link }) =>
      (['before', 'after'] as const).flatMap((side) => {
        const reason = answer.kind === 'broken' && answer[side];
        return reason ? [[link[side], reason] as const] : [];
      }),
    ),
  );
}

function workingIn(answers: Answered[]): number[] {
  return answers.flatMap(({ before, after, answer }) => (answer.kind === 'broken' ? [] : [before, after]));
}

/** Marks the commits at which no point is known to run, unless only some were tried there, before their time. */
function withSkipped(commits: HistoryCommit[], pursued: Pursued[]): HistoryCommit[] {
  const working = new Set(pursued.flatMap(({ answers }) => workingIn(answers)));
  const points = pursued.map(({ answers }) => ({
    failures: failuresIn(answers),
    first: Math.min(...workingIn(answers)),
  }));
  return commits.map((commit, i) => {
    const failed = working.has(i) ? [] : points.filter(({ failures }) => failures.has(i));
    const isSkipped = failed.length > 0 && (failed.length === points.length || failed.some(({ first }) => first < i));
    return isSkipped ? { ...commit, skipped: failed[0].failures.get(i) } : commit;
  });
}

/** The parts of a history that measuring gives. */
export function conclude(
  pursued: Pursued[],
  given: HistoryCommit[],
  nameOf: (point: string) => PointName,
): Omit<History, 'threshold' | 'method' | 'warnings'> {
  const hashes = given.map(({ hash }) => hash);
  const commits = withSkipped(given, pursued);
  const [timed, weighed] = ['time', 'allocation'].map((wanted) =>
    pursued.filter(({ quantity }) => quantity === wanted),
  );
  const found = (quests: Pursued[], wanted: Finding['kind']) =>
    quests
      .flatMap(({ point, findings }) => findings.map((finding) => ({ ...finding, name: nameOf(point) })))
      .filter(({ kind }) => kind === wanted)
      .sort((a, b) => largestFirst(a.answer, b.answer));
  const blamed = ({ before, after }: Link): string[] => hashes.slice(before + 1, after + 1);
  const stretches = (kind: Finding['kind']) =>
    found(timed, kind).map(({ name, before, after, answer: { ratio, interval } }) => {
      return { ...name, from: hashes[before], to: hashes[after], ratio, interval };
    });
  return {
    commits,
    steps: found(timed, 'step').map(({ name, answer: { ratio, interval, beforeNs }, ...link }) => {
      const baselineNs = typicalNs(beforeNs);
      return { ...name, commits: blamed(link), ratio, interval, baselineNs, currentNs: baselineNs * ratio };
    }),
    drifts: stretches('drift'),
    unresolved: stretches('unresolved'),
    ...(weighed.length > 0 && {
      allocationSteps: found(weighed, 'step').flatMap(({ name, answer: { allocated }, ...link }) =>
        allocated ? [{ ...name, commits: blamed(link), allocated }] : [],
      ),
    }),
    series: timed.map(({ point, answers }) => ({
      ...nameOf(point),
      compared: answers.some(({ answer }) => answer.kind !== 'broken'),
      levels: levelsOf(answers, hashes),
      failures: [...failuresIn(answers)]
        .sort(([a], [b]) => a - b)
        .flatMap(([place, reason]) => (commits[place].skipped ? [] : [{ commit: hashes[place], reason }])),
    })),
    complete: pursued.every(({ isFinished }) => isFinished),
  };
}
