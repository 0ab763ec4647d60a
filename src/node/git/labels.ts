import type { Replacement } from './other-version.js';
import { ask, commitOf, git } from './repository.js';
import type { Sides } from './sides.js';

const SHORT_HASH = 7;

function labelOf(name: string, commit: string): string {
  const hash = commit.slice(0, SHORT_HASH);
  return commit.startsWith(name) ? hash : `${name} (${hash})`;
}

/** The branch or the commit that is checked out, and whether anything has been changed since. */
function workingLabel(root: string): string {
  const commit = commitOf(root, 'HEAD');
  if (!commit) return 'the working tree';
  const label = labelOf(git(root, ['rev-parse', '--abbrev-ref', 'HEAD']).trim(), commit);
  // Untracked files do not count: the file that the output goes to is one.
  const { ok, text } = ask(root, ['-c', 'core.fsmonitor=false', 'status', '--porcelain', '--untracked-files=no']);
  const isClean = !ok || text === '';
  return isClean ? label : `${label} with uncommitted changes`;
}

/** What to call a project's baseline and its working tree. */
export function labelsOf(
  root: string,
  { base, commit, replacements }: { base?: string; commit?: string; replacements: Replacement[] },
): Sides['labels'] {
  const olds = replacements.map(({ name, version }) => `${name} ${version}`);
  const news = replacements.map(({ name, replaced }) => `${name} ${replaced.join(', ')}`);
  if (base === undefined || !commit) return { baseline: olds.join(', '), current: news.join(', ') };
  return { baseline: [labelOf(base, commit), ...olds].join(' with '), current: workingLabel(root) };
}
