// A version that is compared with itself passes whatever was changed, so the modules that each side loaded are checked.
import { existsSync, realpathSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import type { Gap } from '../../../analysis/outcome.js';
import { abridge } from '../../../report/text/phrases.js';
import { isIgnored } from '../git/repository.js';
import { isOwn, isWithin, sameText } from '../project-files.js';
import type { Sides } from '../sides.js';

/** The real paths of the modules that each side's bench files loaded, installed packages' included. */
export interface LoadedModules {
  before: string[];
  after: string[];
}

/** What is wrong with a pair of sides, and what is only worth knowing. */
export interface Review {
  gaps: Gap[];
  warnings: string[];
}

const MOST_NAMES = 3;

const listOf = (paths: string[]): string =>
  abridge(
    paths.map((path) => relative('.', path)),
    MOST_NAMES,
  );

/** Built files that the working tree has and a checkout has not. */
function unbuilt({ project, roots, built }: Sides, { after }: LoadedModules): Gap[] {
  if (!project || !roots || built) return [];
  const lacking = after.filter(
    (path) => isOwn(project, path) && !existsSync(join(roots.before, relative(project, path))),
  );
  const ignored = lacking.find((path) => isIgnored(project, path));
  if (!ignored) return [];
  const reason = `The benchmarks import ${listOf([ignored])}, which git ignores, so the baseline has no version of it. Say how to build it, as in --build "npm run build".`;
  return [{ reason, fatal: true }];
}

/** Modules of the new side that the baseline loaded, through an absolute path or a link. */
function borrowed({ project, roots }: Sides, { before }: LoadedModules): Gap[] {
  if (!roots) return [];
  const newRoot = project ?? roots.after;
  // Where one folder lies in the other, a module belongs to the inner one.
  const isOld = (path: string) =>
    isWithin(roots.before, path) && (isWithin(newRoot, roots.before) || !isWithin(newRoot, path));
  const taken = before.filter((path) => isOwn(newRoot, path) && !isOld(path));
  if (taken.length === 0) return [];
  const reason = `The baseline imports ${listOf(taken)} from the new side, so that code is compared with itself. Import it by a relative path${project ? ', and if it is built, pass --build' : ''}.`;
  return [{ reason, fatal: !before.some((path) => isOld(path) && isOwn(roots.before, path)) }];
}

/** Changed files that both sides read from one place. That is right for an input, and wrong for a Wasm module or a table. */
export function reviewBorrowedFiles(paths: string[]): Review {
  const warning = `Both sides read the new version of ${listOf(paths)}, so that change is not measured. If it should be, read the file by a path from its module, not from the current folder.`;
  return { gaps: [], warnings: paths.length > 0 ? [warning] : [] };
}

/** Two copies of the same bench files that lead to the very same modules. */
function identical(sides: Sides, { before, after }: LoadedModules): Gap[] {
  const own = before.filter((path) => !path.split(sep).includes('node_modules'));
  const sameModules = before.length === after.length && before.every((path) => after.includes(path));
  const sameFiles = sides.before.every(({ path, name }) =>
    sides.after.some((file) => file.name === name && sameText(path, file.path)),
  );
  if (sides.project || own.length === 0 || !sameModules || !sameFiles) return [];
  const reason = `Both sides import the same ${listOf(own)}, so one version is compared with itself. Give each side its own, or name a git revision.`;
  return [{ reason, fatal: sides.roots !== undefined }];
}

function unusedReplacements({ replacements = [] }: Sides, { before }: LoadedModules): Gap[] {
  return replacements
    .filter(({ folder }) => !before.some((path) => isWithin(folder, path)))
    .map(({ name, version }) => ({
      reason: `The baseline was not seen to import ${name} ${version}. --with replaces a package where the project's own modules import it by name, not where another package does.`,
      fatal: true,
    }));
}

/** Whether the sides loaded copies of the same code. That is as it should be where a change is to other files. */
function loadedEqualCode({ roots }: Sides, { before, after }: LoadedModules): boolean {
  if (!roots || before.length === 0 || before.length !== after.length) return false;
  const counterpart = (path: string) =>
    isWithin(roots.before, path) ? join(roots.after, relative(roots.before, path)) : path;
  return before.every(
    (path) => after.includes(path) || (isOwn(roots.before, path) && sameText(path, counterpart(path))),
  );
}

/** Looks for the ways in which both sides may be one version. Until they are `measured`, a hook may yet import more. */
export function reviewSides(sides: Sides, loaded: LoadedModules, measured: boolean): Review {
  const benchFiles = new Set([...sides.before, ...sides.after].map(({ path }) => realpathSync(path)));
  const [before, after] = [loaded.before, loaded.after].map((paths) =>
    [...new Set(paths)].filter((path) => !benchFiles.has(path)),
  );
  // A baseline that loaded nothing has a reason of its own.
  const checks = [unbuilt, borrowed, ...(measured && loaded.before.length > 0 ? [identical, unusedReplacements] : [])];
  const gaps = checks.flatMap((check) => check(sides, { before, after }));
  const warnings = (sides.replacements ?? [])
    .filter(({ version, replaced }) => replaced.every((other) => other === version))
    .map(({ name, version }) => `Both sides have ${name} ${version}.`);
  if (gaps.length === 0 && loadedEqualCode(sides, { before, after })) {
    const remedy = sides.built ? '' : ' If that code is built from sources that did change, pass --build.';
    warnings.push(`The code that the benchmarks import is the same on both sides.${remedy}`);
  }
  return { gaps, warnings };
}
