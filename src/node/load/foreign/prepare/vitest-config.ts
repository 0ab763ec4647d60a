import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { askSideProcess } from '../../native/side-process.js';
import { filesUpFrom, foldersUpFrom, isFile } from '../../nearest-file.js';
import type { TranslationCache } from '../../program.js';
import { readSource } from '../../source-text.js';
import { ownFile } from './adaptation.js';
import type { VitestSettings } from './config-reader.js';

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

async function read(
  path: string,
  cwd: string,
  cache: TranslationCache,
  signal: AbortSignal,
): Promise<VitestSettings | string> {
  const standIn = { path: ownFile('./foreign-config.js'), always: false };
  const substitutes = { vite: standIn, 'vitest/config': standIn };
  const [reader, config] = [standIn.path, path].map((file) => JSON.stringify(pathToFileURL(file)));
  const scriptOf = (answerPath: string): string =>
    `import { writeSettings } from ${reader};\nwriteSettings(() => import(${config}), ${JSON.stringify(answerPath)});`;
  const setting = { node: process.execPath, cwd, substitutes, cache, signal };
  return (await askSideProcess<VitestSettings | string>(scriptOf, setting)) ?? 'it did not finish';
}

const answers = new Map<string, ReturnType<typeof read>>();

/** The settings in a configuration, or why it cannot be read. It is run once, in a process of its own. */
export function readVitestConfig(
  path: string,
  cwd: string,
  cache: TranslationCache,
  signal: AbortSignal,
): ReturnType<typeof read> {
  const answer = answers.get(path) ?? read(path, cwd, cache, signal);
  answers.set(path, answer);
  return answer;
}
