import { statSync } from 'node:fs';
import { join } from 'node:path';
import { SCRIPT } from '../load/source-text.js';
import type { Project } from '../reach/unreached.js';
import { listProjectFiles, listSources, sameText } from './project-files.js';
import type { Sides } from './sides.js';

function differ(first: string, second: string): boolean {
  const [a, b] = [first, second].map((path) => statSync(path, { throwIfNoEntry: false }));
  // A link to a folder: what lies there is listed by itself.
  if (a?.isDirectory() && b?.isDirectory()) return false;
  return a?.isFile() && b?.isFile() ? !sameText(first, second) : !!(a ?? b);
}

/** What differs between two sides' folders. The files are read only when that is asked for. */
export function changesIn({ roots, project, built = false }: Pick<Sides, 'roots' | 'project' | 'built'>): Project {
  if (!roots) return { built, changedFiles: () => null };
  const own = project ?? roots.after;
  const hasChanged = (name: string): boolean => differ(join(roots.before, name), join(roots.after, name));
  let changed: string[] | undefined;
  return {
    built,
    changedFiles() {
      changed ??= [...new Set([...listSources(own), ...listProjectFiles(roots.before)])].filter(hasChanged);
      return changed.map((name) => join(roots.after, name));
    },
    changedScripts: () =>
      listSources(own)
        .filter((name) => SCRIPT.test(name) && hasChanged(name))
        .map((name) => ({ before: join(roots.before, name), after: join(roots.after, name), shown: join(own, name) })),
  };
}
