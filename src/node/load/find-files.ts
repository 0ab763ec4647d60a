import { stat } from 'node:fs/promises';
import { join, normalize } from 'node:path';
import { glob, isDynamicPattern } from 'tinyglobby';
import { fileError } from '../files/file-error.js';
import { UsageError } from '../usage-error.js';

const BENCH_FILES = '**/*.bench.{js,mjs,cjs,jsx,ts,mts,cts,tsx}';

async function search(pattern: string, cwd: string): Promise<string[]> {
  const found = await glob(pattern, { cwd, ignore: ['**/node_modules/**'], expandDirectories: false });
  if (found.length === 0) {
    throw new UsageError(
      `no file matches ${pattern}${cwd === '.' ? '' : ` in ${cwd}`}: name a bench file, or create one`,
    );
  }
  return found.sort().map((file) => join(cwd, file));
}

/** The bench files that arguments name: files, folders to search, or patterns that no shell expanded. */
export async function findBenchFiles(paths: string[]): Promise<string[]> {
  const files: string[] = [];
  for (const path of paths.length > 0 ? paths : ['.']) {
    const found = await stat(path).catch((error) => {
      if (!isDynamicPattern(path)) throw fileError('read', path, error);
    });
    if (!found) files.push(...(await search(path, '.')));
    else files.push(...(found.isDirectory() ? await search(BENCH_FILES, path) : [normalize(path)]));
  }
  return [...new Set(files)];
}

/** Those of the files that no argument names outright. */
export function searchedAmong(files: string[], paths: string[]): Set<string> {
  const named = new Set(paths.map((path) => normalize(path)));
  return new Set(files.filter((file) => !named.has(file)));
}
