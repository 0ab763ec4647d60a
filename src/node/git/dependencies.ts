import { existsSync, lstatSync, mkdirSync, realpathSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { type Copy, linkPackages } from './link-packages.js';
import { dependenciesOf, findInstalled, localPathOf, packageFolders } from './manifests.js';
import { installIn, lockfileIn } from './package-managers.js';
import { foldersUpFrom, isWithin, sameText } from './project-files.js';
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

/** Lockfiles name local dependencies by relative paths, so those outside the project are linked to where the copy expects them. */
function linkNeighbours(members: string[], { root, copy }: Copy): void {
  for (const member of members) {
    for (const path of dependenciesOf(join(copy, member)).flatMap(([, wanted]) => localPathOf(wanted) ?? [])) {
      const real = resolve(root, member, path);
      const expected = join(copy, relative(root, real));
      if (isWithin(root, real) || !existsSync(real) || existsSync(expected)) continue;
      mkdirSync(dirname(expected), { recursive: true });
      symlinkSync(real, expected);
    }
  }
}

/** Whether the user's install in a folder would be wrong for the copy. `members` are the packages that it serves. */
function needsOwnInstall(folder: string, members: string[], { root, copy }: Copy): boolean {
  if (members.some((member) => hasCopiedFolder(join(root, member)))) return true;
  const lockfile = lockfileIn(join(copy, folder));
  if (lockfile) return !sameText(join(copy, folder, lockfile), join(root, folder, lockfile));
  return members.some((member) => {
    const [wanted, have] = [copy, root].map((side) => dependenciesOf(join(side, member)).map(String));
    return wanted.some((dependency) => !have.includes(dependency));
  });
}

/**
 * Gives a copy of the project its dependencies: the user's, where they are the same, and otherwise its own.
 * What it still lacks, such as a package that only today's bench files use, it finds in the folder above it.
 */
export async function provideDependencies(
  project: Copy,
  benchFiles: string[],
  side: string,
  signal: AbortSignal,
): Promise<void> {
  const { root, copy } = project;
  for (const folder of foldersUpFrom(root))
    linkPackages(join(folder, 'node_modules'), join(dirname(copy), 'node_modules'), project);

  const packages = packageFolders(copy);
  // A link that was committed would lead every write into the user's own install.
  for (const path of packages.map((folder) => join(copy, folder, 'node_modules'))) {
    if (lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) rmSync(path);
  }
  const installRoots = packages.filter(
    (folder) => folder === '.' || lockfileIn(join(copy, folder)) || lockfileIn(join(root, folder)),
  );
  for (const folder of installRoots) {
    const members = packages.filter((member) => installRoots.findLast((above) => isWithin(above, member)) === folder);
    // A repository may hold projects that have nothing to do with the benchmarks, such as its web site.
    const used =
      existsSync(join(root, folder, 'node_modules')) || benchFiles.some((file) => isWithin(join(root, folder), file));
    if (used && existsSync(join(copy, folder, 'package.json')) && needsOwnInstall(folder, members, project)) {
      const purpose = `installing the dependencies of ${side}${folder === '.' ? '' : ` in ${folder}`}`;
      linkNeighbours(members, project);
      await runStep({ purpose, ...installIn(join(copy, folder), join(root, folder)) }, signal);
    } else {
      for (const member of members)
        linkPackages(join(root, member, 'node_modules'), join(copy, member, 'node_modules'), project);
    }
  }
}
