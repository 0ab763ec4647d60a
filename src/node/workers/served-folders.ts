// Which files a page may read: those of the project and of its packages, and none that a dot hides.
import { realpathSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { dirname, isAbsolute, relative, sep } from 'node:path';
import { filesUpFrom, isFile } from '../files/nearest-file.js';
import { isInstalled } from '../load/installed.js';

/** A path up to the name of the last package in it. */
const PACKAGE_FOLDER = /^.*[/\\]node_modules[/\\](?:@[^/\\]+[/\\])?[^/\\]+(?=[/\\])/;

/** The steps from a folder down to a path; null where the path is not in it. */
function stepsFrom(folder: string, path: string): string[] | null {
  const way = relative(folder, path);
  const steps = way.split(sep);
  return steps[0] === '..' || isAbsolute(way) ? null : steps;
}

/** Such a folder holds much more than one project, even with a package.json in it. */
function isTooWide(folder: string): boolean {
  return folder === dirname(folder) || [homedir(), tmpdir()].some((wide) => stepsFrom(folder, wide));
}

/** The folders of the project and the packages that some modules belong to. `current` is where the command runs. */
export function foldersOf(modules: string[], current: string): string[] {
  const own = new Set(modules.filter((path) => !isInstalled(path)).map((path) => dirname(path)));
  const projects = [...own].flatMap((folder) => {
    const [manifest] = filesUpFrom(folder, ['package.json', 'deno.json', 'deno.jsonc']);
    const around = [manifest && dirname(manifest), stepsFrom(current, folder) && current];
    return [folder, ...around.filter((wider): wider is string => !!wider && !isTooWide(wider))];
  });
  return [...new Set([...projects, ...modules.flatMap((path) => PACKAGE_FOLDER.exec(path) ?? [])])];
}

function refusalIn(folders: string[], path: string): string | undefined {
  const ways = folders.map((folder) => stepsFrom(folder, path)).filter((steps) => steps !== null);
  if (ways.length === 0) return 'it is outside the project and its packages';
  if (ways.every((steps) => steps.some((step) => step.startsWith('.')))) return 'dot files are hidden';
  return undefined;
}

/** Why a path is not to be served from these folders; undefined where it may be. */
export function refusalOf(folders: string[], path: string): string | undefined {
  const refusal = refusalIn(folders, path);
  if (refusal || !isFile(path)) return refusal ?? 'there is no such file';
  // A link is judged by where it leads too. Only a package may be a link to anywhere, as pnpm's and a workspace's are.
  const linked = PACKAGE_FOLDER.exec(path) ?? [];
  return refusalIn([...folders, ...linked.map((folder) => realpathSync(folder))], realpathSync(path));
}
