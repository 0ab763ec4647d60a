// The commits of a range, and the one that is checked out.
import type { HistoryCommit } from '../../../analysis/history-types.js';
import type { Source } from '../../../result/result.js';
import { UsageError } from '../../usage-error.js';
import { ask, commitOf, findRepository, git, requireCommit } from './repository.js';

const LOG = ['log', '-z', '--no-show-signature', '--encoding=UTF-8', '--format=%H %cI %s'];

function logged(root: string, args: string[]): HistoryCommit[] {
  const records = git(root, [...LOG, ...args, '--']).split('\0');
  return records.filter(Boolean).map((record) => {
    const [hash, date, ...words] = record.split(' ');
    return { hash, subject: words.join(' '), date };
  });
}

/**
 * The commits that `to` has and `from` has not, by first parents and the oldest first, after the parent of the oldest.
 * That is `from`, unless it lies off this line.
 */
export function commitsBetween(root: string, from: string, to: string): HistoryCommit[] {
  const [first, last] = [from, to].map((revision) => requireCommit(root, revision));
  const commits = logged(root, ['--first-parent', '--reverse', `${first}..${last}`]);
  if (commits.length === 0) {
    const why = first === last ? 'they are one commit' : 'name the older one first';
    throw new UsageError(`there is no commit from ${from} to ${to}: ${why}`);
  }
  const parent = commitOf(root, `${commits[0].hash}^`);
  return parent ? [...logged(root, ['-1', parent]), ...commits] : commits;
}

/** A commit as the repository around a folder knows it, with how many it descends from. */
export function lookUp(folder: string, hash: string): (HistoryCommit & { depth: number }) | undefined {
  if (!/^[0-9a-f]{40,}$/.test(hash) || !commitOf(folder, hash)) return undefined;
  return { ...logged(folder, ['-1', hash])[0], depth: Number(git(folder, ['rev-list', '--count', hash, '--'])) };
}

/** What is checked out around a folder. Untracked files do not make it dirty: the file that the output goes to is one. */
export function sourceAround(folder: string): Source | undefined {
  const { root } = findRepository(folder);
  const commit = root && commitOf(root, 'HEAD');
  if (!root || !commit) return undefined;
  const branch = ask(root, ['symbolic-ref', '--quiet', '--short', 'HEAD']);
  const status = ask(root, ['-c', 'core.fsmonitor=false', 'status', '--porcelain', '--untracked-files=no']);
  return { commit, branch: branch.ok ? branch.text.trim() : null, dirty: status.ok && status.text !== '' };
}
