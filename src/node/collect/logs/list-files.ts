import { readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { BOOKKEEPING_PREFIX } from '../../files/run-index.js';
import { UsageError } from '../../usage-error.js';
import { compareNaturally } from '../table/natural-order.js';
import type { Warnings } from '../warnings.js';
import { reading } from './reading.js';

/** Which files of a folder to take. */
export interface ListOptions {
  recursive?: boolean;
  /** The file that the table goes to, which is never an input. */
  output?: string;
}

/** The absolute paths of the data files among some files and folders, each once, in natural order. */
export function listFiles(paths: readonly string[], options: ListOptions, warnings: Warnings): string[] {
  const files = new Set<string>();
  const listed = new Set<string>();
  const output = options.output && resolve(options.output);
  let passedFolder = false;

  function addFolder(folder: string): void {
    // Links can lead to a folder twice, or in a circle.
    const real = reading(folder, () => realpathSync(folder));
    if (listed.has(real)) return;
    listed.add(real);
    const entries = reading(folder, () => readdirSync(folder, { withFileTypes: true }));
    const isSweep = entries.some(({ name }) => name.startsWith(BOOKKEEPING_PREFIX));
    for (const entry of entries) {
      const { name } = entry;
      if (name.startsWith('.') || name.startsWith(BOOKKEEPING_PREFIX) || (isSweep && name.startsWith('err_'))) continue;
      const path = join(folder, name);
      const target = entry.isSymbolicLink() ? reading(path, () => statSync(path, { throwIfNoEntry: false })) : entry;
      if (target?.isFile()) files.add(path);
      else if (!target?.isDirectory()) warnings.add(path, 'skipped: not an ordinary file');
      else if (options.recursive) addFolder(path);
      else passedFolder = true;
    }
  }

  for (const given of paths) {
    const path = resolve(given);
    if (path === output) throw new UsageError(`${given} is both an input and the output; write the table elsewhere`);
    const isFolder = reading(given, () => statSync(path)).isDirectory();
    // A shell's `*` names the bookkeeping too.
    if (basename(path).startsWith(BOOKKEEPING_PREFIX) && paths.length > 1) continue;
    if (isFolder) addFolder(path);
    else files.add(path);
  }
  if (output) files.delete(output);
  if (files.size === 0) {
    throw new UsageError(`no data files in ${paths.join(', ')}${passedFolder ? '; add -r to search subfolders' : ''}`);
  }
  return [...files].sort(compareNaturally);
}
