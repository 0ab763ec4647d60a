import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { manifestOf } from '../../files/manifest.js';
import { foldersUpFrom } from '../../files/nearest-file.js';
import { listProjectFiles } from '../project-files.js';

const DEPENDENCY_FIELDS = ['dependencies', 'devDependencies', 'optionalDependencies'];
const FORCING_FIELDS = ['overrides', 'resolutions'];

/** What a folder's package.json asks for, sorted by name: by default with what it forces on other packages. */
export function dependenciesOf(folder: string, withForced = true): [name: string, wanted: unknown][] {
  const manifest = manifestOf(folder);
  return [...DEPENDENCY_FIELDS, ...(withForced ? FORCING_FIELDS : [])]
    .flatMap((field) => Object.entries(manifest[field] ?? {}))
    .sort();
}

/** The folders of a project that have a package.json, relative to its root, the outermost first. */
export function packageFolders(root: string): string[] {
  const manifests = listProjectFiles(root).filter((path) => basename(path) === 'package.json');
  return [...new Set(['.', ...manifests.map(dirname).sort((a, b) => a.length - b.length)])];
}

/** Where a package is installed for the modules of a folder, if it is. */
export function findInstalled(folder: string, name: string): string | undefined {
  return foldersUpFrom(folder)
    .map((above) => join(above, 'node_modules', name))
    .find(existsSync);
}

/** The path in a dependency that is a local folder or tarball. */
export function localPathOf(wanted: unknown): string | undefined {
  return /^(?:file:|link:|portal:|(?=\.{0,2}\/))(.*)/s.exec(String(wanted))?.[1];
}
