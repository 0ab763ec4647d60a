import { pathToFileURL } from 'node:url';
import { askSideProcess } from '../../../load/native/side-process.js';
import type { TranslationCache } from '../../../load/program.js';
import { ownFile } from '../../prepare/adaptation.js';
import type { VitestSettings } from './config-reader.js';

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
