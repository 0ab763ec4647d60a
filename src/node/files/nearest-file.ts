import { statSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** Whether there is a file at a path. */
export function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}

/** A folder and those that hold it, from the inside out. */
export function foldersUpFrom(folder: string): string[] {
  return folder === dirname(folder) ? [folder] : [folder, ...foldersUpFrom(dirname(folder))];
}

/** The files of these names in a folder and above it, nearest first. */
export function filesUpFrom(folder: string, names: string[]): string[] {
  return foldersUpFrom(folder)
    .flatMap((above) => names.map((name) => join(above, name)))
    .filter(isFile);
}
