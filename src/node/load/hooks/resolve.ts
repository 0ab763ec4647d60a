// What TypeScript and bundlers resolve, and Node does not.
import { isBuiltin } from 'node:module';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { isFile } from '../../files/nearest-file.js';
import { isInstalled } from '../installed.js';
import { type Substitutes, substituteFor } from '../substitutes.js';
import { readableTsconfigOf } from '../tsconfig.js';

const EXTENSIONS = ['.tsx', '.ts', '.jsx', '.js', '.json'];

/** The file that a path means: without its extension, by the name of its compiled form, or as its folder. */
export function completePath(path: string): string | undefined {
  return [
    path,
    ...EXTENSIONS.map((extension) => path + extension),
    path.replace(/\.([cm]?)js(x?)$/, '.$1ts$2'),
    path.replace(/\.jsx?$/, (extension) => (extension === '.js' ? '.tsx' : '.ts')),
    ...EXTENSIONS.map((extension) => join(path, `index${extension}`)),
  ].find(isFile);
}

function isPath(specifier: string): boolean {
  return /^\.\.?([/\\]|$)/.test(specifier) || isAbsolute(specifier);
}

/** The file that a specifier means whatever Node would say: a substitute, or one of tsconfig's `paths`. */
export function resolveFirst(substitutes: Substitutes, specifier: string, importer: string): string | undefined {
  if (isPath(specifier) || isBuiltin(specifier) || specifier.startsWith('file:') || isInstalled(importer)) return;
  const candidates = readableTsconfigOf(importer)?.candidatesFor(specifier) ?? [];
  const aliased = candidates.map((path) => completePath(resolve(path))).find((path) => path && !path.endsWith('.d.ts'));
  return substituteFor(substitutes, specifier, true) ?? aliased;
}

/** The file that a specifier means, where Node found none. `tried` is the path that Node came to, if it did to any. */
export function resolveLast(
  substitutes: Substitutes,
  specifier: string,
  importer: string,
  tried?: string,
): string | undefined {
  const path = tried ?? (isPath(specifier) ? resolve(dirname(importer), specifier) : undefined);
  return (path && completePath(path)) ?? substituteFor(substitutes, specifier, false);
}
