// `--profile`, for `run` and for `compare`.
import { existsSync, mkdirSync, mkdtempSync, rmdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import type { Result } from '../../result/result.js';
import { fileError } from '../files/file-error.js';
import { foldersUpFrom, isFile } from '../files/nearest-file.js';
import type { Subject } from '../profile/point-profile.js';
import { type PassOptions, ProfilePass } from '../profile/profile-pass.js';
import { withProfiles } from '../profile/with-profiles.js';
import type { BenchOptions, BenchSweep } from '../runner/bench-sweep.js';
import type { BenchPoint } from '../runner/catalogue.js';
import { strategyOf } from '../runner/strategy.js';
import { UsageError } from '../usage-error.js';
import { INTERRUPTED } from './interrupt.js';
import type { MeasuringFlags } from './options.js';
import { saveAndPrint, statusOf } from './output.js';

/** The flags that a profile pass heeds. */
export interface ProfileFlags extends MeasuringFlags {
  profile?: string;
}

/** Reads the flag's value. One that names a file or a flag shows that the folder was left out. */
function folderOf(text: string): string {
  if (text !== '' && !text.startsWith('--') && !/\.([cm]?[jt]sx?|cpuprofile)$/i.test(text)) return text;
  throw new InvalidArgumentError('It must be a folder for the profiles, as in --profile profiles.');
}

/** Adds `--profile`. */
export function withProfileOption(command: Command, description: string): Command {
  return command.option('--profile <dir>', description, folderOf);
}

/** Refuses a folder that cannot be written, before anything is measured. */
export function checkProfileFolder({ profile, dryRun }: ProfileFlags): void {
  if (profile === undefined || dryRun) return;
  if (isFile(profile)) throw new UsageError(`--profile needs a folder, but ${profile} is a file`);
  try {
    // Permission bits miss read-only mounts and access lists; only creating something tells.
    rmdirSync(mkdtempSync(join(foldersUpFrom(resolve(profile)).find(existsSync) ?? '.', '.sweepbench-')));
    mkdirSync(profile, { recursive: true });
  } catch (error) {
    throw fileError('write', profile, error);
  }
}

/** The planned points that succeeded in a result. Those that `--refine` added were never planned. */
export function succeededIn({ points }: Result, planned: BenchPoint[]): BenchPoint[] {
  const indices = new Set(points.flatMap(({ status, refined, index }) => (status === 'ok' && !refined ? [index] : [])));
  return planned.filter(({ index }) => indices.has(index));
}

/**
 * Profiles some points, has `deliver` save and print, and returns the exit status. Whatever stops the pass, what was
 * timed is delivered first.
 */
export async function profileAndDeliver(
  subjects: Subject[],
  { points, isShared }: Pick<PassOptions, 'points' | 'isShared'>,
  options: BenchOptions,
  { profile, progressBar }: ProfileFlags,
  deliver: (addProfiles: (result: Result) => Result) => Promise<number>,
): Promise<number> {
  const pass = new ProfilePass(subjects, {
    ...options,
    points,
    isShared,
    profileFolder: profile as string,
    showProgress: progressBar,
  });
  const errors: unknown[] = [];
  await pass.run().catch((error) => errors.push(error));
  const status = await deliver((result) => withProfiles(result, pass.outcomes));
  if (errors.length > 0) throw errors[0];
  if (pass.outcomes.size === subjects.length) return status;
  process.stderr.write(`Interrupted with ${pass.outcomes.size} of ${subjects.length} profiles. All timing was done.\n`);
  return INTERRUPTED;
}

/** What `run` does with a result under `--profile`; undefined without it. A resumed run keeps the profiles that it has. */
export function finishWithProfiles(
  sweep: BenchSweep,
  options: BenchOptions,
  flags: ProfileFlags,
): ((result: Result) => Promise<number>) | undefined {
  if (flags.profile === undefined) return undefined;
  // Under Slurm one point may be measured once for each of several sets of arguments, each a job of its own.
  const job = flags.shard && process.env.SLURM_ARRAY_JOB_ID;
  const suffix = job ? `job${Number(job)}` : undefined;
  return (result) => {
    const points = succeededIn(result, sweep.points);
    const plannedAt = new Map(points.map((point) => [point.index, point]));
    const subjects = result.points.flatMap((timed): Subject[] => {
      const planned = plannedAt.get(timed.index as number);
      const isDue = !existsSync(timed.profile?.path ?? '');
      return planned && isDue && result.complete ? [{ planned, timed, suffix }] : [];
    });
    const isShared = (point: BenchPoint): boolean =>
      strategyOf(point, options).isShared ||
      result.environments.some(({ notes }) => notes?.[`isolation of ${point.benchmark}`]);
    return profileAndDeliver(subjects, { points, isShared }, options, flags, async (addProfiles) => {
      await saveAndPrint(addProfiles(result), flags);
      return statusOf(result);
    });
  };
}
