import { readModuleLog } from '../load/watch/module-log.js';
import type { Entry } from './catalogue.js';

/**
 * The real paths of the code that each side of a comparison is known to use. A file that is only named in it, such as
 * a .wasm, counts unless both sides name the same: that is an input, or a name that merely fits the current folder.
 */
export function modulesOfSides(entries: Entry[], oldFiles: number): { before: string[]; after: string[] } {
  const chosen = entries.filter(({ listing }) => listing.chosen.length > 0);
  const sides = [true, false].map((old) => [
    ...new Set(chosen.filter(({ file }) => file < oldFiles === old).map(({ program }) => program)),
  ]);
  const named = sides.map((programs) => new Set(programs.flatMap(({ relatedFiles }) => relatedFiles)));
  const [before, after] = sides.map((programs, side) => [
    ...programs.flatMap(({ sources, packages, logPath, cache }) => {
      const logged = readModuleLog(logPath).modules.map(([path]) => path);
      return [...sources, ...packages, ...logged.filter((path) => !path.startsWith(cache.folder))];
    }),
    ...[...named[side]].filter((path) => !named[1 - side].has(path) && !isScript(path)),
  ]);
  return { before, after };
}

/** A script that is used shows among the modules. */
function isScript(path: string): boolean {
  return /\.[cm]?[jt]sx?$/i.test(path);
}
