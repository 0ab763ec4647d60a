import { statSync } from 'node:fs';
import { join, relative } from 'node:path';
import { SCRIPT } from '../../load/source-text.js';
import type { Project } from '../../reach/unreached.js';
import { isOwn, isWithin, listProjectFiles, listSources, sameText } from '../project-files.js';
import type { Sides } from '../sides.js';

function differ(first: string, second: string): boolean {
  const [a, b] = [first, second].map((path) => statSync(path, { throwIfNoEntry: false }));
  // A link to a folder: what lies there is listed by itself.
  if (a?.isDirectory() && b?.isDirectory()) return false;
  return a?.isFile() && b?.isFile() ? !sameText(first, second) : !!(a ?? b);
}

/** What differs between two sides' folders. The files are read only when that is asked for. */
export function changesIn({ roots, project, built = false }: Pick<Sides, 'roots' | 'project' | 'built'>): Project {
  if (!roots) return { built, changedFiles: () => null, isChangedOriginal: () => false };
  const own = project ?? roots.after;
  const hasChanged = (name: string): boolean => differ(join(roots.before, name), join(roots.after, name));
  let changed: string[] | undefined;
  const changedNames = (): string[] => {
    changed ??= [...new Set([...listSources(own), ...listProjectFiles(roots.before)])].filter(hasChanged);
    return changed;
  };
  return {
    built,
    changedFiles: () => changedNames().map((name) => join(roots.after, name)),
    isChangedOriginal: (path) =>
      isOwn(own, path) && !isWithin(roots.before, path) && changedNames().includes(relative(own, path)),
    changedScripts: () =>
      listSources(own)
        .filter((name) => SCRIPT.test(name) && hasChanged(name))
        .map((name) => ({ before: join(roots.before, name), after: join(roots.after, name), shown: join(own, name) })),
  };
}
