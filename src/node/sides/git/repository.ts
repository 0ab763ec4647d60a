// Git is only ever read: no worktree, stash, branch or lock is made, so no ending can leave one behind.
import { spawnSync } from 'node:child_process';
import { realpathSync } from 'node:fs';
import { UsageError } from '../../usage-error.js';

/** What git answered. `text` is its output, or its complaint. */
export interface Answer {
  ok: boolean;
  text: string;
}

/** The environment without the variables by which git, in a hook, points its children at the user's repository. */
export function detachedEnvironment(): NodeJS.ProcessEnv {
  const pointers = /^GIT_(DIR|WORK_TREE|INDEX_FILE|PREFIX|COMMON_DIR)$/;
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !pointers.test(name)));
}

/** In a partial clone any command may fetch, and a fetch may go on to repack the repository, or to run its hooks. */
const HANDS_OFF = ['gc.auto=0', 'maintenance.auto=false', 'core.hooksPath=/dev/null'].flatMap((one) => ['-c', one]);

/** Runs git in a folder, and returns what it answered. */
export function ask(cwd: string, args: string[], env: NodeJS.ProcessEnv = {}, input?: string): Answer {
  const { error, status, stdout, stderr } = spawnSync('git', [...HANDS_OFF, ...args], {
    cwd,
    input,
    env: { ...detachedEnvironment(), GIT_OPTIONAL_LOCKS: '0', ...env },
    encoding: 'utf8',
    maxBuffer: Number.POSITIVE_INFINITY,
  });
  if (error) return { ok: false, text: `git cannot be run: ${error.message}` };
  return { ok: status === 0, text: status === 0 ? stdout : stderr.trim() };
}

/** Runs git in a folder, and returns its output. */
export function git(cwd: string, args: string[], env?: NodeJS.ProcessEnv, input?: string): string {
  const { ok, text } = ask(cwd, args, env, input);
  if (!ok) throw new UsageError(`git failed in ${cwd}: ${text}`);
  return text;
}

/** The root of the working tree that holds a folder, or git's reason why there is none. */
export function findRepository(folder: string): { root: string } | { root: null; why: string } {
  const { ok, text } = ask(folder, ['rev-parse', '--show-toplevel']);
  return ok ? { root: realpathSync(text.replace(/\r?\n$/, '')) } : { root: null, why: text };
}

/** The commit that a revision names, if the repository has it. */
export function commitOf(root: string, revision: string): string | null {
  // Peeling is a second step, as a suffix would become part of a search such as `:/fix`.
  const object = ask(root, ['rev-parse', '--verify', '--quiet', '--end-of-options', revision]);
  if (!object.ok) return null;
  const commit = ask(root, ['rev-parse', '--verify', '--quiet', `${object.text.trim()}^{commit}`]);
  return commit.ok ? commit.text.trim() : null;
}

/** The commit that a revision names. Otherwise the error says how to get it. */
export function requireCommit(root: string, revision: string): string {
  const commit = commitOf(root, revision);
  if (commit) return commit;
  const unknown = `"${revision}" is no revision of this repository`;
  const remotes = git(root, ['remote']).split('\n').filter(Boolean);
  const holder = remotes.find((remote) => commitOf(root, `${remote}/${revision}`));
  if (holder) throw new UsageError(`${unknown}; did you mean ${holder}/${revision}?`);
  if (git(root, ['rev-parse', '--is-shallow-repository']).trim() !== 'true') {
    throw new UsageError(
      `${unknown}. Name a branch, tag or commit (git branch --all lists branches), or git fetch it first`,
    );
  }
  const remote = remotes.find((name) => revision.startsWith(`${name}/`));
  const fetch = /[~^]/.test(revision)
    ? 'git fetch --unshallow'
    : `git fetch --depth 1 ${remote ?? remotes[0] ?? 'origin'} ${revision.slice(remote ? remote.length + 1 : 0)}, and compare with FETCH_HEAD`;
  throw new UsageError(
    `${unknown}, which is a shallow clone. Run ${fetch}; in GitHub Actions, give actions/checkout fetch-depth: 0`,
  );
}

/** The paths in a working tree that git tracks or would track, relative to `folder`. Deleted ones are among them. */
export function listWorkingFiles(folder: string): string[] {
  const listed = git(folder, ['ls-files', '-z', '--cached', '--others', '--exclude-standard']);
  return [...new Set(listed.split('\0').filter(Boolean))];
}

/** Whether git has a file in its index. */
export function isTracked(root: string, path: string): boolean {
  return ask(root, ['ls-files', '--error-unmatch', '--', path]).ok;
}

/** Whether git ignores a path, as it does what a project builds. */
export function isIgnored(root: string, path: string): boolean {
  return ask(root, ['check-ignore', '--quiet', '--', path]).ok;
}
