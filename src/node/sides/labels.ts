import { shortHash } from '../../report/text/phrases.js';
import { sourceAround } from './git/commits.js';
import type { Replacement } from './install/other-version.js';
import type { Sides } from './sides.js';

function labelOf(name: string, commit: string): string {
  const hash = shortHash(commit);
  return commit.startsWith(name) ? hash : `${name} (${hash})`;
}

/** The branch or the commit that is checked out, and whether anything has been changed since. */
function workingLabel(root: string): string {
  const source = sourceAround(root);
  if (!source) return 'the working tree';
  const label = labelOf(source.branch ?? 'HEAD', source.commit);
  return source.dirty ? `${label} with uncommitted changes` : label;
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
