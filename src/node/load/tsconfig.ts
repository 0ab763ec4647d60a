import { dirname } from 'node:path';
import { createPathsMatcher, parseTsconfig, type TsConfigJsonResolved } from 'get-tsconfig';
import { isInstalled } from './installed.js';
import { filesUpFrom } from './nearest-file.js';

/** A tsconfig.json or jsconfig.json, with all that it extends. */
export interface Tsconfig {
  path: string;
  compilerOptions: NonNullable<TsConfigJsonResolved['compilerOptions']>;
  /** Where `paths` and `baseUrl` send a bare specifier, in order. */
  candidatesFor(specifier: string): string[];
}

const byFolder = new Map<string, Tsconfig | null>();
const byPath = new Map<string, Tsconfig | null>();

function read(path: string): Tsconfig | null {
  try {
    const config = parseTsconfig(path);
    const candidatesFor = createPathsMatcher({ path, config }) ?? (() => []);
    return { path, compilerOptions: config.compilerOptions ?? {}, candidatesFor };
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
