// `--profile`: the functions behind each step.
import { causesOf } from '../../analysis/causes.js';
import type { HistoryCommit, Step } from '../../analysis/history-types.js';
import { shortHash } from '../../report/text/phrases.js';
import { groupBy } from '../../result/group.js';
import type { Point } from '../../result/result.js';
import type { Subject } from '../profile/point-profile.js';
import { type PassOptions, ProfilePass } from '../profile/profile-pass.js';
import { sidesOf } from '../runner/counterparts.js';
import type { Checkout } from '../sides/checkouts.js';
import { pathInProject } from '../sides/copy-paths.js';
import type { Followed } from './bench-points.js';
import { type Setting, Trial } from './trial.js';

/** How steps are profiled. `project` is the user's, whose paths the profiles show. */
export interface Profiling extends Pick<PassOptions, 'profileFolder' | 'showProgress'> {
  project: string;
  commits: HistoryCommit[];
  pointOf(step: Step): Followed;
}

/** Profiles both sides of the steps at one commit. Returns why any has no profile. */
async function profileCommit(steps: Step[], setting: Setting, profiling: Profiling): Promise<string[]> {
  const { project, commits, pointOf } = profiling;
  const [{ commits: blamed }] = steps;
  const hashes = [commits[commits.findIndex(({ hash }) => hash === blamed[0]) - 1].hash, blamed[blamed.length - 1]];
  // A profile is read beside its own processes' time, and those of the search are gone.
  const trial = new Trial(setting, () => {});
  await trial.run(hashes, steps.map(pointOf), 'time');
  const subjects = steps.map((step) =>
    sidesOf(trial.counterparts.get(pointOf(step).key) ?? {}).flatMap((planned, side): Subject[] => {
      const [timed, { root }] = [trial.timed.get(planned), trial.checkouts[side] as Checkout];
      const rebase = (path: string): string => pathInProject(path, root, project);
      return timed?.status === 'ok' ? [{ planned, timed, suffix: shortHash(hashes[side]), rebase }] : [];
    }),
  );
  const points = [...trial.counterparts.values()].flatMap(sidesOf);
  const isShared = trial.isShared.bind(trial);
  const pass = new ProfilePass(subjects.flat(), { ...setting.workplace, ...profiling, points, isShared });
  await pass.run();
  for (const [i, step] of steps.entries()) {
    const [before, after] = subjects[i].map(({ planned, timed }): Point => {
      const outcome = pass.outcomes.get(planned.index);
      return { ...timed, profile: outcome && 'profile' in outcome ? outcome.profile : null };
    });
    const verdict = step.ratio > 1 ? 'slower' : 'faster';
    Object.assign(step, causesOf({ ...step, verdict, allocated: null }, before, after));
  }
  return [...pass.outcomes.values()].flatMap((outcome) =>
    'profile' in outcome ? [] : ['failure' in outcome ? outcome.failure : outcome.unsupported],
  );
}

/** Gives steps their `causes`, and returns warnings about those that get none. */
export async function addCauses(steps: Step[], setting: Setting, profiling: Profiling): Promise<string[]> {
  const reasons: string[] = [];
  for (const ofCommit of groupBy(steps, ({ commits }) => commits.join()))
    if (!setting.workplace.signal.aborted) reasons.push(...(await profileCommit(ofCommit, setting, profiling)));
  return [...new Set(reasons)].map((reason) => `A step has no profile: ${reason}.`);
}
