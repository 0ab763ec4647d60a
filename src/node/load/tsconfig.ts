import { dirname, resolve } from 'node:path';
import { createPathsMatcher, parseTsconfig, type TsConfigJsonResolved } from 'get-tsconfig';
import { filesUpFrom } from '../files/nearest-file.js';
import { isInstalled } from './installed.js';
import { readSource } from './source-text.js';

/** A tsconfig.json or jsconfig.json, with all that it extends. */
export interface Tsconfig {
  path: string;
  compilerOptions: NonNullable<TsConfigJsonResolved['compilerOptions']>;
  /** One of those files that is not in UTF-8. TypeScript reads such a file, and other tools do not. */
  recoded?: string;
  /** Where `paths` and `baseUrl` send a bare specifier, in order. */
  candidatesFor(specifier: string): string[];
}

const byFolder = new Map<string, Tsconfig | null>();
const byPath = new Map<string, Tsconfig | null>();

/** get-tsconfig looks into its cache before it reads a file, which lets us read that in its own encoding. */
class DecodingCache extends Map<string, string> {
  recoded?: string;

  override get(key: string): string | undefined {
    const path = /^readFileSync:(.*):utf8$/s.exec(key)?.[1];
    if (!path) return super.get(key);
    const { text, recoded } = readSource(path);
    if (recoded) this.recoded ??= path;
    return text;
  }
}

/** Reads JSON with comments, and all that it extends, in any encoding. */
export function parseConfig(path: string): { config: TsConfigJsonResolved; recoded?: string } {
  const cache = new DecodingCache();
  return { config: parseTsconfig(path, cache), recoded: cache.recoded };
}

function read(path: string): Tsconfig | null {
  try {
    const { config, recoded } = parseConfig(path);
    const candidatesFor = createPathsMatcher({ path, config }) ?? (() => []);
    return { path, compilerOptions: config.compilerOptions ?? {}, recoded, candidatesFor };
  } catch (cause) {
    throw new Error(`cannot read ${path}: ${(cause as Error).message}`, { cause });
  }
}

/** The configuration that applies to one of the project's files: the nearest. Throws where that is damaged. */
export function tsconfigOf(file: string): Tsconfig | null {
  const folder = dirname(file);
  if (!byFolder.has(folder)) {
    const [path] = isInstalled(file) ? [] : filesUpFrom(folder, ['tsconfig.json', 'jsconfig.json']);
    if (path && !byPath.has(path)) byPath.set(path, read(path));
    byFolder.set(folder, byPath.get(path) ?? null);
  }
  return byFolder.get(folder) ?? null;
}

/** As `tsconfigOf`, for a file that can do without: a runtime runs plain JavaScript beside a damaged tsconfig. */
export function readableTsconfigOf(file: string): Tsconfig | null {
  try {
    return tsconfigOf(file);
  } catch {
    return null;
  }
}

/** What a build by esbuild must be told of a file's configuration: nothing, where it can read that itself. */
export function tsconfigForBuild(file: string): string | undefined {
  const tsconfig = readableTsconfigOf(file);
  if (!tsconfig?.recoded) return undefined;
  const { compilerOptions, path, candidatesFor } = tsconfig;
  // It would take relative paths from the current folder.
  const baseUrl = compilerOptions.baseUrl && resolve(dirname(path), compilerOptions.baseUrl);
  const paths = Object.keys(compilerOptions.paths ?? {}).map((pattern) => [pattern, candidatesFor(pattern)]);
  return JSON.stringify({ compilerOptions: { ...compilerOptions, baseUrl, paths: Object.fromEntries(paths) } });
}
