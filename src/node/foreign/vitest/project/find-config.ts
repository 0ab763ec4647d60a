import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { filesUpFrom, foldersUpFrom, isFile } from '../../../files/nearest-file.js';
import { readSource } from '../../../load/source-text.js';

const NAMES = ['vitest', 'vite'].flatMap((tool) =>
  ['ts', 'mts', 'cts', 'js', 'mjs', 'cjs'].map((extension) => `${tool}.config.${extension}`),
);

/** A package's script that runs benchmarks by a configuration in some other place. */
const NAMED_IN_SCRIPT = /\bvitest\b(?=[^"&|;]*\sbench\b)[^"&|;]*\s(?:--config|-c)[= ]'?([^\s"']+)/;

function namedIn(folder: string): string[] {
  const manifest = join(folder, 'package.json');
  return (isFile(manifest) && NAMED_IN_SCRIPT.exec(readSource(manifest).text)?.slice(1)) || [];
}

/**
 * The configuration that is nearest to a file within its repository, and the folder that vitest would be started in:
 * where there is none, that of the file's package.
 */
export function vitestConfigOf(file: string): { path?: string; folder: string } {
  for (const folder of foldersUpFrom(dirname(file))) {
    const path = [...namedIn(folder), ...NAMES].map((name) => join(folder, name)).find(isFile);
    if (path) return { path, folder };
    if (existsSync(join(folder, '.git'))) break;
  }
  const [manifest = file] = filesUpFrom(dirname(file), ['package.json']);
  return { folder: dirname(manifest) };
}
