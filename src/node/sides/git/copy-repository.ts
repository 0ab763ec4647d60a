// Install and build scripts ask git for the commit, or set its hooks up. So a copy of a project is a repository of its
// own. It borrows the user's objects, and whatever has to be fetched goes into it and not into the user's.
import { copyFileSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { git } from './repository.js';

const revParse = (root: string, flag: string): string => git(root, ['rev-parse', flag]).replace(/\r?\n$/, '');

/**
 * Makes `copy` an empty repository that has all the commits of the one in `root`. Returns the environment in which git
 * goes by the user's settings, such as filters, remotes and sparse patterns, but writes only to the copy.
 */
export function initCopy(root: string, copy: string): NodeJS.ProcessEnv {
  const [common, own] = [resolve(root, revParse(root, '--git-common-dir')), join(copy, '.git')];
  const format = revParse(root, '--show-object-format') === 'sha256' ? ['--object-format=sha256'] : [];
  mkdirSync(copy, { recursive: true });
  git(copy, ['init', '--quiet', '--template=', ...format]);
  for (const folder of ['objects/info', 'hooks', 'info']) mkdirSync(join(own, folder), { recursive: true });
  writeFileSync(join(own, 'objects', 'info', 'alternates'), `${join(common, 'objects')}\n`);
  if (existsSync(join(common, 'shallow'))) copyFileSync(join(common, 'shallow'), join(own, 'shallow'));
  return {
    GIT_DIR: revParse(root, '--absolute-git-dir'),
    GIT_WORK_TREE: copy,
    GIT_INDEX_FILE: join(own, 'index'),
    GIT_OBJECT_DIRECTORY: join(own, 'objects'),
  };
}

/** Puts a copy at a commit, with the user's tags, from which a build may take its version. */
export function pointCopyAt(commit: string, root: string, copy: string): void {
  const tags = git(root, ['for-each-ref', '--format=update %(refname) %(objectname)', 'refs/tags']);
  git(copy, ['update-ref', '--no-deref', '--stdin'], {}, `${tags}update HEAD ${commit}\n`);
}
