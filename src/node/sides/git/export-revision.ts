import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { UsageError } from '../../usage-error.js';
import { initCopy, pointCopyAt } from './copy-repository.js';
import { ask, commitOf, findRepository, git } from './repository.js';

/** Settings under which writing an index would also write to the user's repository, or start a daemon. */
const PLAIN_INDEX = [
  'core.splitIndex=false',
  'core.fsmonitor=false',
  'index.sparse=false',
  'submodule.recurse=false',
].flatMap((setting) => ['-c', setting]);

const FETCH_ASIDE = ['fetch', '--quiet', '--no-tags', '--no-write-fetch-head', '--no-recurse-submodules'];

/**
 * Writes the files of a commit into `target`: those of a sparse checkout's patterns, and those of the submodules that the
 * user has checked out. `git archive` would leave out what is marked export-ignore.
 */
export function exportRevision(root: string, commit: string, target: string, submodule = ''): void {
  const env = initCopy(root, target);
  // A shallow submodule has only the commit that the working tree pins.
  if (submodule && !commitOf(root, commit)) {
    const [remote = 'origin'] = git(root, ['remote']).split('\n').filter(Boolean);
    if (!ask(root, [...FETCH_ASIDE, remote, commit], { ...env, GIT_WORK_TREE: root }).ok) {
      throw new UsageError(
        `the submodule ${submodule} lacks the baseline's commit, and ${remote} did not give it. Once it can be reached, run: git -C "${submodule}" fetch ${remote} ${commit}`,
      );
    }
  }
  git(target, [...PLAIN_INDEX, 'read-tree', '--reset', '-u', commit], env);
  pointCopyAt(commit, root, target);
  for (const entry of git(target, ['ls-files', '--stage', '-z']).split('\0')) {
    const [, pinned, path] = /^160000 (\w+) \d\t(.*)$/s.exec(entry) ?? [];
    if (path && existsSync(join(root, path, '.git')))
      exportRevision(join(root, path), pinned, join(target, path), join(submodule, path));
  }
}

/** Makes a copy of a working tree a repository at the same commit, if the original is one. */
export function giveRepository(root: string, copy: string): void {
  const commit = findRepository(root).root === root && commitOf(root, 'HEAD');
  if (!commit) return;
  git(copy, [...PLAIN_INDEX, 'read-tree', commit], initCopy(root, copy));
  pointCopyAt(commit, root, copy);
}
