import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { decodeText } from '../../result/decode.js';
import { foldersUpFrom, listProjectFiles } from './project-files.js';

const DEPENDENCY_FIELDS = ['dependencies', 'devDependencies', 'optionalDependencies', 'overrides', 'resolutions'];

/** A folder's package.json. A missing or broken one is empty. */
export function manifestOf(folder: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(decodeText(readFileSync(join(folder, 'package.json')))));
  } catch {
    return {};
  }
}

/** What it asks for, sorted by name. */
export function dependenciesOf(folder: string): [name: string, wanted: unknown][] {
  const manifest = manifestOf(folder);
  return DEPENDENCY_FIELDS.flatMap((field) => Object.entries(manifest[field] ?? {})).sort();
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
