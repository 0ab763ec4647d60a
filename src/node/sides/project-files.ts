import {
  constants,
  copyFileSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  symlinkSync,
} from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { decodeText } from '../../result/decode.js';
import { findRepository, listWorkingFiles } from './git/repository.js';

/** Files that import others. A runtime resolves imports from where such a file really lies, so a link will not do. */
const MODULE = /\.([cm]?[jt]sx?|json|wasm|node)$/i;

/** Whether a path is a folder or lies in it. */
export function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

/** Whether a path is one of a project's own, as opposed to an installed package's. */
export function isOwn(root: string, path: string): boolean {
  return isWithin(root, path) && !relative(root, path).split(sep).includes('node_modules');
}

/** Whether two files both exist with the same text, whatever line endings a checkout gave them. */
export function sameText(first: string, second: string): boolean {
  if (!existsSync(first) || !existsSync(second)) return false;
  const [a, b] = [readFileSync(first), readFileSync(second)];
  if (a.equals(b)) return true;
  return !a.includes(0) && decodeText(a).replaceAll('\r\n', '\n') === decodeText(b).replaceAll('\r\n', '\n');
}

/** Every file and link under a folder, relative to it, but for installed packages and git's own. */
export function listProjectFiles(root: string, folder = ''): string[] {
  return readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    if (entry.name === 'node_modules' || entry.name === '.git') return [];
    return entry.isDirectory() ? listProjectFiles(root, join(folder, entry.name)) : [join(folder, entry.name)];
  });
}

/** Copies one file. It replaces a link at the target, and does not write through it. */
export function placeFile(source: string, target: string): void {
  mkdirSync(dirname(target), { recursive: true });
  rmSync(target, { force: true });
  copyFileSync(source, target, constants.COPYFILE_FICLONE);
}

function copyLink(root: string, path: string, copy: string): void {
  const destination = resolve(root, dirname(path), readlinkSync(join(root, path)));
  mkdirSync(dirname(join(copy, path)), { recursive: true });
  symlinkSync(isWithin(root, destination) ? join(copy, relative(root, destination)) : destination, join(copy, path));
}

/** The files and links that a build starts from: uncommitted changes and new files, but nothing that git ignores. */
export function listSources(root: string): string[] {
  return (findRepository(root).root ? listWorkingFiles(root) : listProjectFiles(root)).flatMap((path) => {
    const found = !path.split('/').includes('node_modules') && lstatSync(join(root, path), { throwIfNoEntry: false });
    if (found && (found.isSymbolicLink() || found.isFile())) return [join(path)];
    return found && existsSync(join(root, path, '.git'))
      ? listSources(join(root, path)).map((own) => join(path, own))
      : [];
  });
}

/** Copies those. */
export function copySources(root: string, copy: string): void {
  mkdirSync(copy, { recursive: true });
  for (const path of listSources(root)) {
    if (lstatSync(join(root, path)).isSymbolicLink()) copyLink(root, path, copy);
    else placeFile(join(root, path), join(copy, path));
  }
}

/** Copies a project as it stands, built files included, to be read only: its data, which may be large, is linked. */
export function copyAsBuilt(root: string, copy: string): void {
  mkdirSync(copy, { recursive: true });
  for (const path of listProjectFiles(root)) {
    const found = lstatSync(join(root, path));
    if (found.isSymbolicLink()) copyLink(root, path, copy);
    else if (found.isFile() && (MODULE.test(path) || process.platform === 'win32'))
      placeFile(join(root, path), join(copy, path));
    else {
      mkdirSync(dirname(join(copy, path)), { recursive: true });
      symlinkSync(join(root, path), join(copy, path));
    }
  }
}
