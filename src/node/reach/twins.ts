// The files of one side that stand for those of the other, and whether they differ.
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, relative, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { groupBy } from '../../result/group.js';
import { manifestOf } from '../files/manifest.js';
import { filesUpFrom } from '../files/nearest-file.js';
import { isInstalled } from '../load/installed.js';
import type { Program } from '../load/program.js';
import { readableTsconfigOf } from '../load/tsconfig.js';

/** The baseline, or the new side. */
export type Side = 0 | 1;

export const SIDES: readonly Side[] = [0, 1];

/** What a path holds: a file's bytes, or a folder's names. A device could be read for ever. */
function contentsOf(path: string): Buffer | undefined {
  try {
    const found = statSync(path);
    if (found.isFile()) return readFileSync(path);
    const names = found.isDirectory() ? readdirSync(path) : [path];
    return Buffer.from(names.filter((name) => name !== '.git' && name !== 'node_modules').join('/'));
  } catch {
    return undefined;
  }
}

/** Whether two paths hold the same, or both nothing. */
export function sameContents(first: string, second: string): boolean {
  if (first === second) return true;
  const [a, b] = [first, second].map(contentsOf);
  return a && b ? a.equals(b) : a === b;
}

/** Whether two installed files are the same, and of one release of their package. */
export function sameInstalled(first: string, second: string): boolean {
  const [a, b] = [first, second].map((path) => filesUpFrom(dirname(path), ['package.json']).filter(isInstalled));
  return sameContents(first, second) && a.length === b.length && a.every((path, i) => sameContents(path, b[i]));
}

/** The settings that say where a module's imports, and imports of its package, lead. */
function routesOf(module: string): string {
  const [manifest] = filesUpFrom(dirname(module), ['package.json']);
  const { imports, exports, main, browser } = manifest
    ? manifestOf(dirname(manifest))
    : ({} as Record<string, unknown>);
  const { paths, baseUrl } = readableTsconfigOf(module)?.compilerOptions ?? {};
  return JSON.stringify([imports, exports, main, browser, paths, baseUrl]);
}

function blankerOf([a, b]: string[]): (text: string) => string {
  if (a === b) return (text) => text;
  // The baseline's copy lies under the project's own path, which must not all be taken for the common part.
  if (basename(a) === basename(b) && dirname(dirname(b)) !== dirname(b)) return blankerOf([dirname(a), dirname(b)]);
  const forms = [a, b]
    .flatMap((folder) => [folder, pathToFileURL(folder).pathname])
    .sort((x, y) => y.length - x.length);
  return (text) => forms.reduce((rest, form) => rest.replaceAll(form, '\0'), text);
}

/** Finds a file's twin by its way from the bench file. */
export class Twins {
  readonly #programs: Program[];
  readonly #folders: string[];
  /** Takes out of a text the part in which the two sides' paths differ. Translations and builds write those into code. */
  readonly blank: (text: string) => string;

  constructor(programs: Program[]) {
    this.#programs = programs;
    this.#folders = programs.map(({ file }) => dirname(realpathSync(file)));
    this.blank = blankerOf(this.#folders);
  }

  /** What stands on the other side for a path of `side`. `used` are the paths that the other side is known to use. */
  twinOf(path: string, side: Side, used: { has(path: string): boolean }): string {
    if (path === this.#programs[side].path) return this.#programs[1 - side].path;
    if (used.has(path)) return path;
    const twin = resolve(this.#folders[1 - side], relative(this.#folders[side], path));
    return !used.has(twin) && existsSync(twin) ? realpathSync(twin) : twin;
  }

  /** Whether an import may lead elsewhere on the other side, which no trace shows where both its targets are loaded. */
  resolveOtherwise(): boolean {
    const olds = new Set(this.#programs[0].sources);
    return groupBy(this.#programs[1].sources, dirname).some(([path]) => {
      const twin = this.twinOf(path, 1, olds);
      return olds.has(twin) && this.blank(routesOf(path)) !== this.blank(routesOf(twin));
    });
  }
}
