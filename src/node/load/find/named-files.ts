// A worker thread's script and a .wasm file are not imported, but named. Watching the file system for them would
// add to the time of the code that is measured, so they are looked for in its text.
import { realpathSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { escapePath, glob } from 'tinyglobby';
import { filesUpFrom, isFile } from '../../files/nearest-file.js';
import { isInstalled } from '../installed.js';
import { outlineWith } from '../read/outline.js';
import { SCRIPT } from '../source-text.js';

/** The end of a file's name, with all of it that is not computed. */
const NAME = /^[^{}\n]{0,260}\.([cm]?[jt]sx?|wasm|node)$/;

/** What a text has if one of its strings may be such a name. */
const END_OF_NAME = /\.([cm]?[jt]sx?|wasm|node)['"`\\]/;

/** The beginnings of the specifiers that a script computes and imports. */
export function computedImports([path, text]: [path: string, text: string]): string[] {
  return outlineWith(/\bimport\s*\(/, path, text)?.computedImports ?? [];
}

/** The files that match a pattern in the package of a script, or in its folder where it is in no package. */
export function filesAround(script: string, pattern: string): Promise<string[]> {
  const [manifest = script] = filesUpFrom(dirname(script), ['package.json', 'deno.json', 'deno.jsonc']);
  const options = { cwd: dirname(manifest), ignore: ['**/node_modules/**'], followSymbolicLinks: false };
  return glob(pattern, { ...options, absolute: true }).then((paths) => paths.map((path) => resolve(path)));
}

async function filesCalled(name: string, script: string): Promise<string[]> {
  const exact = [resolve(dirname(script), name), resolve(name)].filter(isFile);
  if (exact.length > 0 || SCRIPT.test(name)) return exact;
  // The rest of a binary's path is computed, so it may be any whose name ends so.
  return filesAround(script, `**/*${escapePath(name.replace(/.*[/\\]/, ''))}`);
}

/** The project's scripts, .wasm files and addons that some scripts name in strings. */
export async function namedFiles(scripts: [path: string, text: string][]): Promise<string[]> {
  const found = await Promise.all(
    scripts.flatMap(([script, text]) =>
      // A string may be code or a command, with the name in quotes of its own.
      [...(outlineWith(END_OF_NAME, script, text)?.strings ?? [])]
        .flatMap((string) => string.split(/['"`]/))
        .filter((name) => NAME.test(name))
        .map((name) => filesCalled(name, script)),
    ),
  );
  return [...new Set(found.flat().map((path) => realpathSync(path)))].filter((path) => !isInstalled(path));
}
