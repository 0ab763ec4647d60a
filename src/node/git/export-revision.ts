import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { UsageError } from '../usage-error.js';
import { commitOf, git } from './repository.js';

/** Settings under which writing an index would also write to the repository, leave files out, or run a hook. */
const PLAIN_INDEX = [
  'core.splitIndex=false',
  'core.fsmonitor=false',
  'core.sparseCheckout=false',
  'index.sparse=false',
  'core.hooksPath=/dev/null',
  'submodule.recurse=false',
].flatMap((setting) => ['-c', setting]);

/**
 * Writes the files of a commit into `target`, with those of the submodules that the user has checked out.
 * It goes through an index of its own in `scratch`; `git archive` would leave out what is marked export-ignore.
 */
export function exportRevision(root: string, commit: string, target: string, scratch: string): void {
  const env = { GIT_INDEX_FILE: join(scratch, `${randomUUID()}.index`) };
  mkdirSync(target, { recursive: true });
  git(root, [...PLAIN_INDEX, 'read-tree', commit], env);
  git(root, [...PLAIN_INDEX, 'checkout-index', '--all', '--force', `--prefix=${target}/`], env);
  for (const entry of git(root, ['ls-tree', '-r', '-z', commit]).split('\0')) {
    const [, pinned, path] = /^160000 commit (\w+)\t(.*)$/s.exec(entry) ?? [];
    if (!path || !existsSync(join(root, path, '.git'))) continue;
    if (!commitOf(join(root, path), pinned)) {
      throw new UsageError(`the submodule ${path} lacks the baseline's commit ${pinned}: run git fetch in it`);
    }
    exportRevision(join(root, path), pinned, join(target, path), scratch);
  }
}
