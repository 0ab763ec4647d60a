import { existsSync, lstatSync, mkdirSync, realpathSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { foldersUpFrom } from '../../files/nearest-file.js';
import { isTracked } from '../git/repository.js';
import { isWithin, placeFile } from '../project-files.js';
import { cloneTree } from './clone-tree.js';
import { type Install, keepInstall, restoreInstall } from './install-cache.js';
import { hasInstallScript, installInputs } from './install-inputs.js';
import { type Copy, linkPackages } from './link-packages.js';
import { dependenciesOf, findInstalled, localPathOf, packageFolders } from './manifests.js';
import { installedUsesMember } from './member-users.js';
import { hasLockfile, INSTALL_ENVIRONMENT, installIn, lockfileIn, MANAGER_SETTINGS } from './package-managers.js';
import { runStep, type Step } from './run-step.js';
import { writingTimes, writtenSince } from './written-files.js';

/** Yarn and pnpm copy a `file:` folder into node_modules, as pnpm does an injected member of a workspace. There its code changes with no trace in the lockfile. */
function hasCopiedFolder(folder: string): boolean {
  return dependenciesOf(folder).some(([name, wanted]) => {
    const path = localPathOf(wanted);
    const isFolder = path && statSync(resolve(folder, path), { throwIfNoEntry: false })?.isDirectory();
    const installed = (isFolder || String(wanted).startsWith('workspace:')) && findInstalled(folder, name);
    return installed && realpathSync(installed).split(sep).includes('node_modules');
  });
}

/** Lockfiles name local dependencies by relative paths, so those outside the project are linked to where the copy expects them. Returns their count. */
function linkNeighbours(members: string[], { root, copy }: Copy): number {
  let neighbours = 0;
  for (const member of members) {
    for (const path of dependenciesOf(join(copy, member)).flatMap(([, wanted]) => localPathOf(wanted) ?? [])) {
      const real = resolve(root, member, path);
      const expected = join(copy, relative(root, real));
      if (isWithin(root, real) || !existsSync(real)) continue;
      neighbours++;
      if (existsSync(expected)) continue;
      mkdirSync(dirname(expected), { recursive: true });
      symlinkSync(real, expected);
    }
  }
  return neighbours;
}

/** Whether the user's install in a folder would be wrong for the copy. `members` are the packages that it serves. */
function needsOwnInstall(folder: string, members: string[], { root, copy }: Copy): boolean {
  if (members.some((member) => hasCopiedFolder(join(root, member)))) return true;
  const isLocked = !!lockfileIn(join(copy, folder), join(root, folder));
  const [wanted, have] = [copy, root].map((side) => installInputs(side, folder, members, root));
  // A lockfile that git ignores is only in the user's project, and says nothing of the copy.
  if (isLocked ? wanted.lock !== have.lock : members.some((member) => asksForMore(member, { root, copy }))) return true;
  return wanted.scripts !== have.scripts;
}

function asksForMore(member: string, { root, copy }: Copy): boolean {
  const [wanted, have] = [copy, root].map((side) =>
    dependenciesOf(join(side, member)).map((one) => JSON.stringify(one)),
  );
  return wanted.some((dependency) => !have.includes(dependency));
}

/** The settings that git does not have, such as a private registry's, hold for any commit. */
function carrySettings(folder: string, { root, copy }: Copy): void {
  for (const path of MANAGER_SETTINGS.map((name) => join(folder, name))) {
    if (existsSync(join(root, path)) && !existsSync(join(copy, path)) && !isTracked(root, path))
      placeFile(join(root, path), join(copy, path));
  }
}

/** A copy of the project that needs dependencies. */
export interface Dependent extends Copy {
  /** What the user is told that it is, as in "the baseline". */
  side: string;
  commit?: string;
  benchFiles: string[];
  /** Whether it will be built. A build may go by real paths, which links would lead out of the copy. */
  isBuilt: boolean;
  /** The user's command for installing, and the folder that it is for. With `always`, no other install will do. */
  install?: { command: string; folder: string; always: boolean; isKept?: boolean };
}

async function installOwn(
  folder: string,
  members: string[],
  project: Dependent,
  signal: AbortSignal,
  given?: Omit<Step, 'purpose'>,
): Promise<void> {
  const { root, copy, side, commit } = project;
  const step = given ?? installIn(join(copy, folder), join(root, folder));
  const wanted = members.map((member) => dependenciesOf(join(copy, member)));
  const inputs = [root, folder, step.command, wanted, installInputs(copy, folder, members, root)];
  const usesSources =
    wanted.flat().some(([, version]) => localPathOf(version) !== undefined) ||
    members.some((member) => hasInstallScript(join(copy, member)) || hasCopiedFolder(join(root, member)));
  const install: Install = { copy, members, inputs, commit, usesSources };
  // What lies outside the project may change without any commit.
  const mayKeep = linkNeighbours(members, project) === 0;
  if (mayKeep && restoreInstall(install)) return;
  const before = writingTimes(copy);
  const purpose = `installing the dependencies of ${side}${folder === '.' ? '' : ` in ${folder}`}`;
  await runStep({ purpose, ...step }, signal);
  const made = writtenSince(copy, before);
  // A source that was rewritten cannot be put back, and a hidden file may be a secret.
  if (mayKeep && !made.some((path) => before.has(path) || /(^|[\\/])\./.test(path))) keepInstall(install, made);
}

/** Gives a copy of the project its dependencies: the user's, where they are the same, and otherwise its own. */
export async function provideDependencies(project: Dependent, signal: AbortSignal): Promise<void> {
  const { root, copy, side, benchFiles, install } = project;
  const packages = packageFolders(copy);
  // A link that was committed would lead every write into the user's own install.
  for (const path of packages.map((folder) => join(copy, folder, 'node_modules'))) {
    if (lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) rmSync(path);
  }
  const installRoots = packages.filter(
    (folder) => folder === '.' || hasLockfile(join(copy, folder)) || hasLockfile(join(root, folder)),
  );
  for (const folder of installRoots) carrySettings(folder, project);
  const rootOf = (path: string): string | undefined => installRoots.findLast((above) => isWithin(above, path));
  for (const folder of installRoots) {
    const members = packages.filter((member) => rootOf(member) === folder);
    // A repository may hold projects that have nothing to do with the benchmarks, such as its web site.
    const used =
      existsSync(join(root, folder, 'node_modules')) || benchFiles.some((file) => isWithin(join(root, folder), file));
    const needsOwn =
      used && existsSync(join(copy, folder, 'package.json')) && needsOwnInstall(folder, members, project);
    if (install && rootOf(install.folder) === folder && (needsOwn || install.always)) {
      linkNeighbours(members, project);
      const cwd = foldersUpFrom(join(copy, install.folder)).find(existsSync) as string;
      const step = { command: install.command, cwd, env: INSTALL_ENVIRONMENT };
      if (install.isKept) await installOwn(folder, members, project, signal, step);
      else await runStep({ purpose: `installing the dependencies of ${side}`, ...step }, signal);
      continue;
    }
    if (needsOwn) {
      await installOwn(folder, members, project, signal);
      continue;
    }
    // Behind a link, a package would import the user's version of a member.
    const needsRealPaths = project.isBuilt || installedUsesMember(root, members);
    for (const path of members.map((member) => join(member, 'node_modules'))) {
      if (needsRealPaths && !existsSync(join(copy, path))) cloneTree(path, project);
      else linkPackages(join(root, path), join(copy, path), project);
    }
  }
  lendMissing(project);
}

/**
 * Lends a copy the packages that only today's bench files use. One that it asks for itself is never lent: today's version
 * would hide that its own is missing.
 */
function lendMissing(project: Dependent): void {
  const { root, copy, benchFiles } = project;
  const twinOf = (folder: string): string => join(copy, relative(root, folder));
  const folders = [...new Set([...benchFiles.flatMap((file) => foldersUpFrom(dirname(file))), ...foldersUpFrom(root)])];
  const own = folders.filter((folder) => isWithin(root, folder));
  const declared = new Set(own.flatMap((folder) => dependenciesOf(twinOf(folder), false).map(([name]) => name)));
  for (const folder of folders) {
    const isInner = own.includes(folder) && folder !== root;
    // A member's go beside its bench files, unless that would hide a version that the copy has. The rest go above the copy.
    const isLacking = (name: string): boolean =>
      !own.includes(folder) || (!declared.has(name) && !findInstalled(twinOf(folder), name)?.startsWith(copy + sep));
    const target = join(isInner ? twinOf(folder) : dirname(copy), 'node_modules');
    linkPackages(join(folder, 'node_modules'), target, project, isLacking);
  }
}
