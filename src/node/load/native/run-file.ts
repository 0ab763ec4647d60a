import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileError } from '../../files/file-error.js';
import { digestOf } from '../../sweep/digest.js';
import type { TranslationCache } from '../program.js';

/** Writes a file for the run, named after its contents, and returns its path. */
export function writeForRun({ folder }: TranslationCache, text: string, extension: string): string {
  const path = join(folder, `${digestOf(text)}.${extension}`);
  try {
    writeFileSync(path, text, { flag: 'wx' });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw fileError('write', path, error);
  }
  return path;
}
