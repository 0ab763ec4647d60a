import { existsSync, lstatSync, mkdirSync, realpathSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { cloneTree } from './clone-tree.js';
import { type Install, keepInstall, restoreInstall } from './install-cache.js';
import { installInputs } from './install-inputs.js';
import { type Copy, linkPackages } from './link-packages.js';
import { dependenciesOf, findInstalled, localPathOf, packageFolders } from './manifests.js';
import { hasLockfile, INSTALL_ENVIRONMENT, installIn, lockfileIn, MANAGER_SETTINGS } from './package-managers.js';
import { foldersUpFrom, isWithin, listProjectFiles, placeFile } from './project-files.js';
import { runStep } from './run-step.js';

/** Yarn and pnpm copy a `file:` folder into node_modules, where its code changes with no trace in the lockfile. */
function hasCopiedFolder(folder: string): boolean {
  return dependenciesOf(folder).some(([name, wanted]) => {
    const path = localPathOf(wanted);
    const installed =
      path && statSync(resolve(folder, path), { throwIfNoEntry: false })?.isDirectory() && findInstalled(folder, name);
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
    if (existsSync(join(root, path)) && !existsSync(join(copy, path))) placeFile(join(root, path), join(copy, path));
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
  /** The user's command for installing. */
  install?: string;
}

async function installOwn(folder: string, members: string[], project: Dependent, signal: AbortSignal): Promise<void> {
  const { root, copy, side, commit } = project;
  const step = installIn(join(copy, folder), join(root, folder));
  const wanted = members.map((member) => dependenciesOf(join(copy, member)));
  const inputs = [root, folder, step.command, wanted, installInputs(copy, folder, members, root)];
  const usesSources = wanted.flat().some(([, version]) => localPathOf(version) !== undefined);
  const install: Install = { copy, members, inputs, commit, usesSources };
  // What lies outside the project may change without any commit.
  const mayKeep = linkNeighbours(members, project) === 0;
  if (mayKeep && restoreInstall(install)) return;
  const sources = new Set(listProjectFiles(copy));
  const purpose = `installing the dependencies of ${side}${folder === '.' ? '' : ` in ${folder}`}`;
  await runStep({ purpose, ...step }, signal);
  const isMade = (path: string): boolean =>
    !sources.has(path) && !path.startsWith('.') && !/lock\b/.test(basename(path));
  if (mayKeep) keepInstall(install, listProjectFiles(copy).filter(isMade));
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
  if (install) {
    linkNeighbours(packages, project);
    const purpose = `installing the dependencies of ${side}`;
    await runStep({ purpose, command: install, cwd: copy, env: INSTALL_ENVIRONMENT }, signal);
  }
  for (const folder of install ? [] : installRoots) {
    const members = packages.filter((member) => installRoots.findLast((above) => isWithin(above, member)) === folder);
    // A repository may hold projects that have nothing to do with the benchmarks, such as its web site.
    const used =
      existsSync(join(root, folder, 'node_modules')) || benchFiles.some((file) => isWithin(join(root, folder), file));
    if (used && existsSync(join(copy, folder, 'package.json')) && needsOwnInstall(folder, members, project)) {
      await installOwn(folder, members, project, signal);
      continue;
    }
    for (const path of members.map((member) => join(member, 'node_modules'))) {
      if (project.isBuilt && !existsSync(join(copy, path))) cloneTree(path, project);
      else linkPackages(join(root, path), join(copy, path), project);
    }
  }
  lendMissing(project);
}

/** What a copy still lacks, such as a package that only today's bench files use, it finds in the folder above it. */
function lendMissing(project: Dependent): void {
  const { root, copy, benchFiles } = project;
  const folders = [...benchFiles.flatMap((file) => foldersUpFrom(dirname(file))), ...foldersUpFrom(root)];
  const [above, within] = [true, false].map((outer) =>
    [...new Set(folders)].filter((f) => isWithin(f, root) === outer),
  );
  for (const folder of above) linkPackages(join(folder, 'node_modules'), join(dirname(copy), 'node_modules'), project);
  // A member's own go beside its bench files, unless that would hide a version that the copy has.
  for (const folder of within) {
    const [own, twin] = [folder, join(copy, relative(root, folder))];
    const isLacking = (name: string): boolean => !findInstalled(twin, name)?.startsWith(copy + sep);
    linkPackages(join(own, 'node_modules'), join(twin, 'node_modules'), project, isLacking);
  }
}
