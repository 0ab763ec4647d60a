// Which files an install or a build has written into a copy of a project.
import { lstatSync } from 'node:fs';
import { basename, join } from 'node:path';
import { listProjectFiles } from '../project-files.js';
import { isLockfile } from './package-managers.js';

/** When each file of a copy was written, but for those that package managers and hook installers keep for themselves. */
export function writingTimes(copy: string): Map<string, number> {
  const paths = listProjectFiles(copy).filter(
    (path) => !isLockfile(basename(path)) && !/(^|[\\/])\.(husky|yarn)[\\/]/.test(path),
  );
  return new Map(paths.map((path) => [path, lstatSync(join(copy, path)).mtimeMs]));
}

/** The files that are new, or were written again. */
export function writtenSince(copy: string, before: Map<string, number>): string[] {
  return [...writingTimes(copy)].flatMap(([path, ms]) => (before.get(path) === ms ? [] : [path]));
}
