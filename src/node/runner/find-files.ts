import { stat } from 'node:fs/promises';
import { join, normalize, resolve, sep } from 'node:path';
import { glob, isDynamicPattern } from 'tinyglobby';
import { abridge } from '../../report/text/phrases.js';
import { fileError } from '../files/file-error.js';
import { otherHarnessOf } from '../foreign/prepare/explain.js';
import { recognized } from '../foreign/prepare/recognize.js';
import { TOOL_NAMES } from '../foreign/tools.js';
import { UsageError } from '../usage-error.js';

const EXTENSIONS = '{js,mjs,cjs,jsx,ts,mts,cts,tsx}';
const BENCH_FILES = `**/*.bench.${EXTENSIONS}`;

/** The names that other tools look for. A file of such a name is meant to run as it is. */
export const BENCH_NAME = /(?:[._]bench|\.benchmark)\.\w+$/;

/** A file or a folder that may hold other tools' benchmarks. Its text has the last word. */
const BENCH_WORD = /bench|perf|speed/i;

/** What is built or installed holds copies of benchmarks, or those of other projects. */
const NOT_OURS = ['**/{node_modules,bower_components,vendor,dist,build,coverage}/**', '**/*.d.{ts,mts,cts}'];

async function search(pattern: string, cwd: string, ignore = ['**/node_modules/**']): Promise<string[]> {
  const found = await glob(pattern, { cwd, ignore, expandDirectories: false });
  return found.sort().map((file) => join(cwd, file));
}

function nothingMatches(pattern: string, cwd: string, others = ''): UsageError {
  return new UsageError(
    `no file matches ${pattern}${cwd === '.' ? '' : ` in ${cwd}`}${others}: name a bench file, or create one`,
  );
}

/** The scripts in a folder that use another harness. Unless the user named the folder, their paths must suggest it. */
async function foreignFilesIn(folder: string, isNamed: boolean): Promise<string[]> {
  const scripts = await search(`**/*.${EXTENSIONS}`, folder, NOT_OURS);
  const here = resolve('.').split(sep).at(-1);
  return scripts.filter((file) => {
    const known = isNamed || BENCH_WORD.test(`${here}/${file}`) ? recognized(file) : undefined;
    return known && (known.tools.size > 0 || otherHarnessOf(known));
  });
}

/** Leaves out a helper, or a suite that a runner imports: it runs with the file that imports it. */
function withoutImported(files: string[], kept: string[]): string[] {
  const scriptsOf = new Map(files.map((file) => [file, recognized(file)?.scripts.map(({ path }) => path) ?? []]));
  const imports = (importer: string, file: string): boolean =>
    !!scriptsOf.get(importer)?.includes(scriptsOf.get(file)?.[0] as string, 1);
  const isRunByOther = (file: string): boolean =>
    files.some((other) => (kept.includes(other) || !imports(file, other)) && imports(other, file));
  return files.filter((file) => kept.includes(file) || !isRunByOther(file));
}

async function searchFolder(folder: string, isNamed: boolean): Promise<string[]> {
  const named = await search(BENCH_FILES, folder);
  const ours = named.filter((file) => recognized(file)?.mayExport ?? true);
  const others = (await foreignFilesIn(folder, isNamed)).filter((file) => !named.includes(file));
  const all = withoutImported([...named, ...others].sort(), ours);
  if (all.length === 0)
    throw nothingMatches(BENCH_FILES, folder, `, and no script there is a benchmark for ${TOOL_NAMES}`);
  if (named.length === 0 || ours.length < named.length) return all;
  // A project that has moved to bench files of ours means those.
  const left = all.filter((file) => !named.includes(file));
  if (left.length > 0) process.stderr.write(`Left out, unless you name them: ${abridge(left, 3)}, for other tools.\n`);
  return named;
}

/** The bench files that arguments name: files, folders to search, or patterns that no shell expanded. */
export async function findBenchFiles(paths: string[]): Promise<string[]> {
  const files: string[] = [];
  for (const path of paths.length > 0 ? paths : ['.']) {
    const found = await stat(path).catch((error) => {
      if (!isDynamicPattern(path)) throw fileError('read', path, error);
    });
    const more = !found
      ? await search(path, '.')
      : found.isDirectory()
        ? await searchFolder(path, paths.length > 0)
        : [normalize(path)];
    if (more.length === 0) throw nothingMatches(path, '.');
    files.push(...more);
  }
  return [...new Set(files)];
}

/** Those of the files that no argument names outright. */
export function searchedAmong(files: string[], paths: string[]): Set<string> {
  const named = new Set(paths.map((path) => normalize(path)));
  return new Set(files.filter((file) => !named.has(file)));
}
