import { basename, dirname } from 'node:path';
import type { Titles } from '../inside/names.js';

/** Files of these names are known by their folders. */
const ENTRY_NAME = /^(?:index|main|mod)$/;

/** Folders that any project may have. */
const COMMON_FOLDER = /^_*(?:bench\w*?|perf(?:ormance)?|src|lib|tests?|scripts?|packages)_*$/i;

/** What a file's unnamed groups are called. `name` is its path as the user has it, the same on both sides of a comparison. */
export function titlesOf(path: string, name: string): Titles {
  const title = basename(path).replace(/(?<=.)([._]bench(mark)?)?\.\w+$/, '');
  if (!ENTRY_NAME.test(title)) return { title };
  const folders = dirname(name)
    .split(/[/\\]/)
    .filter((folder) => !/^\.*$/.test(folder));
  return { title, folderTitle: folders.findLast((folder) => !COMMON_FOLDER.test(folder)) ?? folders.at(-1) ?? title };
}
