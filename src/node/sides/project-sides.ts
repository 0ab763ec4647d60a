import { existsSync, realpathSync } from 'node:fs';
import { join, parse, relative } from 'node:path';
import { fileError } from '../files/file-error.js';
import { foldersUpFrom } from '../files/nearest-file.js';
import { findBenchFiles, searchedAmong } from '../runner/find-files.js';
import { UsageError } from '../usage-error.js';
import { scratchFolder } from '../workers/reaper.js';
import { exportRevision, giveRepository } from './git/export-revision.js';
import { findRepository, isIgnored, requireCommit } from './git/repository.js';
import { provideDependencies } from './install/dependencies.js';
import type { Copy } from './install/link-packages.js';
import { parseSpecifier, type Replacement, replaceDependency } from './install/other-version.js';
import { BUILD_ENVIRONMENT, hasLockfile } from './install/package-managers.js';
import { runStep } from './install/run-step.js';
import { labelsOf } from './labels.js';
import { copyAsBuilt, copySources, isWithin, placeFile, sameText } from './project-files.js';
import type { SideFile, Sides } from './sides.js';

/** What the project in the current folder is to be compared with. */
export interface Baseline {
  /** A git revision; without one, the working tree itself. */
  base?: string;
  /** Dependencies to take in another version, each as `PACKAGE@VERSION`. */
  with?: string[];
  /** A shell command that builds a side. */
  build?: string;
  /** A shell command that installs the baseline's dependencies. */
  install?: string;
}

/** The folder that a side is a copy of. */
export function projectRoot(cwd: string, base?: string): string {
  if (base === undefined) {
    const above = foldersUpFrom(cwd);
    return above.find(hasLockfile) ?? above.find((folder) => existsSync(join(folder, 'node_modules'))) ?? cwd;
  }
  const repository = findRepository(cwd);
  if (repository.root !== null) return repository.root;
  throw new UsageError(`to compare with the revision "${base}", run this inside a git repository (${repository.why})`);
}

/** A bench file, with its path from the project's root. */
export type PlacedFile = SideFile & { place: string };

/** Today's bench files. */
export async function benchFilesIn(root: string, paths: string[]): Promise<PlacedFile[]> {
  const files = await findBenchFiles(paths);
  const searched = searchedAmong(files, paths);
  return files.map((path) => {
    const real = realpathSync(path);
    if (isWithin(root, real)) return { path, name: path, searched: searched.has(path), place: relative(root, real) };
    throw new UsageError(`${path} is outside the project in ${root}, so it would import the same code on both sides`);
  });
}

/** A copy lies as deep as the project, so that there is room for what its `..` paths lead to. */
export function copyPathOf(root: string, folder: string): string {
  return join(folder, relative(parse(root).root, root) || 'project');
}

/** Builds a copy of the project, in the folder that stands for the current one. */
export function buildCopy(command: string, side: string, { root, copy }: Copy, signal: AbortSignal): Promise<void> {
  const cwd = foldersUpFrom(join(copy, relative(root, realpathSync('.')))).find(existsSync) as string;
  return runStep({ purpose: `building ${side}`, command, cwd, env: BUILD_ENVIRONMENT }, signal);
}

/** Whether a copy's build has made a bench file. That may have the measured code in it, and the user's may be stale. */
export function isProduct(place: string, { root, copy }: Copy): boolean {
  return existsSync(join(copy, place)) && isIgnored(root, place);
}

function copyWorkingTree(root: string, copy: string): void {
  copySources(root, copy);
  giveRepository(root, copy);
}

async function makeSides(paths: string[], baseline: Baseline, signal: AbortSignal): Promise<Sides> {
  const { base, with: specifiers = [], build, install } = baseline;
  const cwd = realpathSync('.');
  const root = projectRoot(cwd, base);
  const commit = base === undefined ? undefined : requireCommit(root, base);
  for (const specifier of specifiers) parseSpecifier(specifier);
  const files = await benchFilesIn(root, paths);
  const scratch = realpathSync(scratchFolder());
  const [before, built] = ['old', 'new'].map((side) => copyPathOf(root, join(scratch, side)));
  const after = build ? built : root;

  if (commit) exportRevision(root, commit, before);
  else (build || install ? copyWorkingTree : copyAsBuilt)(root, before);
  const oldFiles = files.map(({ name, place }): SideFile => {
    const path = join(before, place);
    return {
      path,
      name,
      history: !existsSync(path) ? 'new' : sameText(path, join(root, place)) ? 'unchanged' : 'changed',
    };
  });
  const project = { root, benchFiles: files.map(({ place }) => join(root, place)), isBuilt: Boolean(build) };
  const installing = (always: boolean) =>
    install ? { command: install, folder: relative(root, cwd), always } : undefined;
  const old = { ...project, copy: before, side: 'the baseline', commit, install: installing(true) };
  await provideDependencies(old, signal);
  const replacements: Replacement[] = [];
  for (const specifier of specifiers) replacements.push(await replaceDependency(specifier, old, signal));

  if (build) {
    // The working tree is built in a copy too, since the user's built files may be stale and must not be replaced.
    copyWorkingTree(root, after);
    await provideDependencies(
      { ...project, copy: after, side: 'the working tree', install: installing(false) },
      signal,
    );
    await buildCopy(build, 'the baseline', { root, copy: before }, signal);
    await buildCopy(build, 'a copy of the working tree', { root, copy: after }, signal);
  }
  // Only now: a build that checks types would refuse today's bench files where they use what the baseline lacks.
  for (const { place } of files) {
    const isMadeIn = (copy: string): boolean => !!build && isProduct(place, { root, copy });
    if (build && !isMadeIn(after)) placeFile(join(root, place), join(after, place));
    if (!isMadeIn(before)) placeFile(join(after, place), join(before, place));
  }
  const newFiles = files.map(({ path, name, searched, place }) => ({
    name,
    searched,
    path: build ? join(after, place) : path,
  }));
  return {
    labels: labelsOf(root, { base, commit, replacements }),
    before: oldFiles,
    after: newFiles,
    roots: { before, after },
    project: root,
    built: Boolean(build),
    replacements,
  };
}

/**
 * The working tree and a baseline made for it, as the sides of a comparison with today's bench files on both.
 * Everything is written to a temporary folder that goes when this process ends, however it does.
 */
export function projectSides(paths: string[], baseline: Baseline, signal: AbortSignal): Promise<Sides> {
  return makeSides(paths, baseline, signal).catch((error: NodeJS.ErrnoException) => {
    // Ctrl-C reaches git too.
    signal.throwIfAborted();
    throw error.syscall && error.path ? fileError('write', `a copy of the project (at ${error.path})`, error) : error;
  });
}
