import { closeSync, fstatSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';

/** A lock file as it was at one moment. */
export type Sighting = { text: string; touchedMs: number };

/** Opening the file makes NFS ask the server, where a plain stat may answer from its cache. */
export function look(path: string): Sighting | null {
  let file: number;
  try {
    file = openSync(path, 'r');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return null;
    throw error;
  }
  try {
    return { text: readFileSync(file, 'utf8'), touchedMs: fstatSync(file).mtimeMs };
  } finally {
    closeSync(file);
  }
}

/** Creates a lock file, unless there is one. */
export function create(path: string, text: string): boolean {
  let file: number;
  try {
    file = openSync(path, 'wx');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
    throw error;
  }
  try {
    writeFileSync(file, text);
    return true;
  } catch (error) {
    rmSync(path, { force: true });
    throw error;
  } finally {
    closeSync(file);
  }
}
