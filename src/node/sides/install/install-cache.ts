// A baseline's install is kept, since the next comparison probably has the same one.
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { cacheFolder } from '../../files/cache-folder.js';
import { digestOf } from '../../sweep/digest.js';
import { placeFile } from '../project-files.js';
import { cloneTree } from './clone-tree.js';

/** The installs that were used least lately go beyond this many. */
const MOST_KEPT = 5;

/** An install in a copy of a project. */
export interface Install {
  copy: string;
  /** The packages that it serves. */
  members: string[];
  /** All that decides what it installs. */
  inputs: unknown;
  /** The version of the sources, where there is one. An install that depends on those is good only for that. */
  commit?: string;
  /** Whether it is known beforehand to depend on them. */
  usesSources: boolean;
}

/** Addons are built for one kind of machine, and one version of Node. */
function placeOf({ members, inputs, commit }: Install, forCommit: boolean): string {
  const machine = [process.platform, process.arch, process.versions.modules];
  return join(cacheFolder('installs'), digestOf([machine, members, inputs, forCommit && commit]));
}

/** Puts an earlier install into the copy, and returns whether there was one. */
export function restoreInstall(install: Install): boolean {
  const { copy, members } = install;
  const kept = [install.commit && placeOf(install, true), !install.usesSources && placeOf(install, false)];
  const root = kept.find((place) => place && existsSync(place));
  if (!root) return false;
  try {
    utimesSync(root, new Date(), new Date());
    cloneTree('.', { root, copy });
    statSync(root);
    return true;
  } catch {
    // Another comparison has just removed it.
    for (const member of members) rmSync(join(copy, member, 'node_modules'), { recursive: true, force: true });
    return false;
  }
}

/** Keeps an install, with the files that its scripts have `made` among the sources. Where it cannot, it is only slower. */
export function keepInstall(install: Install, made: string[]): void {
  const { copy, members, commit } = install;
  const forCommit = install.usesSources || made.length > 0;
  if (forCommit && !commit) return;
  const place = placeOf(install, forCommit);
  let draft: string | undefined;
  try {
    mkdirSync(cacheFolder('installs'), { recursive: true, mode: 0o700 });
    draft = mkdtempSync(join(cacheFolder('installs'), 'draft-'));
    for (const member of members) cloneTree(join(member, 'node_modules'), { root: copy, copy: draft }, place);
    for (const path of made) placeFile(join(copy, path), join(draft, path));
    renameSync(draft, place);
    const all = readdirSync(cacheFolder('installs')).map((name) => join(cacheFolder('installs'), name));
    const stale = all.sort((a, b) => statSync(b).mtimeMs - statSync(a).mtimeMs).slice(MOST_KEPT);
    for (const old of stale) {
      // Half of an install must never be found under its name.
      renameSync(old, `${old}-gone`);
      rmSync(`${old}-gone`, { recursive: true, force: true });
    }
  } catch {
    if (draft) rmSync(draft, { recursive: true, force: true });
  }
}
