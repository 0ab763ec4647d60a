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
import { isWithin } from '../project-files.js';
import type { Copy } from './link-packages.js';

/** Tools keep their caches here. */
const CACHE = /node_modules[\\/]\.(cache|vite|vite-temp|vitest)$/;

/** Tools write to what is hidden in node_modules, but for the package managers' stores. So that is never shared. */
const HIDDEN = /(^|[\\/])\.(?!(pnpm|store|bun)[\\/])/;

function cloneFile(path: string, { root, copy }: Copy): void {
  try {
    if (/node_modules/.test(path) && !HIDDEN.test(path)) linkSync(join(root, path), join(copy, path));
  } catch {
    // It is on another file system, or somebody else's.
  }
  if (!existsSync(join(copy, path))) copyFileSync(join(root, path), join(copy, path), constants.COPYFILE_FICLONE);
}

/**
 * Gives a copy of a project one of its folders, at real paths of its own. Packages' files are hard links where they can be.
 * Links into the project lead into the copy, which is to lie at `home`, and any other where it led before.
 */
export function cloneTree(folder: string, project: Copy, home = project.copy): void {
  const { root, copy } = project;
  if (!existsSync(join(root, folder))) return;
  mkdirSync(join(copy, folder), { recursive: true });
  for (const entry of readdirSync(join(root, folder), { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isFile()) cloneFile(path, project);
    else if (entry.isDirectory() && !CACHE.test(path)) cloneTree(path, project, home);
    else if (entry.isSymbolicLink()) {
      const written = readlinkSync(join(root, path));
      const destination = resolve(root, folder, written);
      if (!isWithin(root, destination)) symlinkSync(destination, join(copy, path), 'junction');
      else if (isAbsolute(written)) symlinkSync(join(home, relative(root, destination)), join(copy, path), 'junction');
      else symlinkSync(written, join(copy, path));
    }
  }
}
