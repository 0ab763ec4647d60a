// What decides the contents of node_modules, besides the lists in package.json.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { join, relative } from 'node:path';
import { decodeText } from '../../../result/decode.js';
import { manifestOf } from '../../files/manifest.js';
import { digestOf } from '../../sweep/digest.js';
import { isOwn, listProjectFiles } from '../project-files.js';
import { lockfileIn, MANAGER_SETTINGS } from './package-managers.js';

const FIELDS = ['overrides', 'resolutions', 'pnpm', 'patchedDependencies', 'trustedDependencies'];
const INSTALL_SCRIPTS = ['preinstall', 'install', 'postinstall'];
const SCRIPTS = [...INSTALL_SCRIPTS, 'prepare'];
const FILES = ['patches', '.yarn/patches', 'pnpm-workspace.yaml', '.pnpmfile.cjs', ...MANAGER_SETTINGS];

/** A checkout may have changed a file's line endings. */
function textOf(path: string): string {
  const bytes = readFileSync(path);
  return path.endsWith('.lockb') ? bytes.toString('latin1') : decodeText(bytes).replaceAll('\r\n', '\n');
}

/** npm writes the project's own version into its lockfile, where a release changes nothing else. */
function lockOf(path: string): string {
  const text = textOf(path);
  try {
    const { version: _, ...lock } = JSON.parse(text);
    delete lock.packages?.['']?.version;
    return JSON.stringify(lock);
  } catch {
    return text;
  }
}

/** Whether a package has a script that may write into node_modules from any of the sources, as a code generator does. */
export function hasInstallScript(folder: string): boolean {
  return INSTALL_SCRIPTS.some((name) => name in Object(manifestOf(folder).scripts));
}

/** The patches and scripts of one package: those in the usual places, and any file or folder that its settings name. */
function inputsOf(folder: string): unknown {
  const manifest = manifestOf(folder);
  const settings = [FIELDS.map((name) => manifest[name]), SCRIPTS.map((name) => Object(manifest.scripts)[name])];
  const named = JSON.stringify(settings).match(/[\w@+.-][\w@+./-]*/g) ?? [];
  const files = [...FILES, ...named.filter((word) => /patch|\w\.\w+$/.test(word))]
    .map((name) => join(folder, name))
    .filter((path) => isOwn(folder, path) && existsSync(path))
    .flatMap((path) => (statSync(path).isDirectory() ? listProjectFiles(path).map((own) => join(path, own)) : [path]))
    .filter((path) => statSync(path, { throwIfNoEntry: false })?.isFile());
  return [settings, files.sort().map((path) => [relative(folder, path), textOf(path)])];
}

/**
 * Digests of the lockfile in `folder` of a project or its copy, and of the patches and install scripts of the `members`
 * that it serves. `root` is the user's project.
 */
export function installInputs(
  side: string,
  folder: string,
  members: string[],
  root: string,
): { lock: string; scripts: string } {
  const lockfile = lockfileIn(join(side, folder), join(root, folder));
  const lock = lockfile && [lockfile, lockOf(join(side, folder, lockfile))];
  return { lock: digestOf([lock]), scripts: digestOf(members.map((member) => inputsOf(join(side, member)))) };
}
