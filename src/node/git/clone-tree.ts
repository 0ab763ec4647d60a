import {
  constants,
  copyFileSync,
  existsSync,
  linkSync,
  mkdirSync,
  readdirSync,
  readlinkSync,
  symlinkSync,
} from 'node:fs';
import { isAbsolute, join, relative, resolve } from 'node:path';
import type { Copy } from './link-packages.js';
import { isWithin } from './project-files.js';

/** Tools keep their caches here. */
const CACHES = new Set(['.cache', '.vite', '.vite-temp', '.vitest']);

/** Package managers write their hidden records in place, so those must not be shared. */
function cloneFile(from: string, to: string, name: string): void {
  try {
    if (!name.startsWith('.')) linkSync(from, to);
  } catch {
    // It is on another file system, or somebody else's.
  }
  if (!existsSync(to)) copyFileSync(from, to, constants.COPYFILE_FICLONE);
}

/**
 * Gives a copy of a project one of its folders, at real paths of its own. Files are hard links where they can be. Links
 * into the project lead into the copy, and any other where it led before.
 */
export function cloneTree(folder: string, project: Copy): void {
  const { root, copy } = project;
  if (!existsSync(join(root, folder))) return;
  mkdirSync(join(copy, folder), { recursive: true });
  for (const entry of readdirSync(join(root, folder), { withFileTypes: true })) {
    const [from, to] = [root, copy].map((side) => join(side, folder, entry.name));
    if (entry.isFile()) cloneFile(from, to, entry.name);
    else if (entry.isDirectory() && !CACHES.has(entry.name)) cloneTree(join(folder, entry.name), project);
    else if (entry.isSymbolicLink()) {
      const written = readlinkSync(from);
      const destination = resolve(root, folder, written);
      if (!isWithin(root, destination)) symlinkSync(destination, to, 'junction');
      else if (isAbsolute(written)) symlinkSync(join(copy, relative(root, destination)), to, 'junction');
      else symlinkSync(written, to);
    }
  }
}
