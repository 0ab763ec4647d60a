import { spawn, spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { killTree } from '../../../kill-tree.js';
import { savePlan } from '../../native/loader-plan.js';
import { writeForRun } from '../../native/run-file.js';
import { foldersUpFrom, isFile } from '../../nearest-file.js';
import { NO_HELP, type TranslationCache } from '../../program.js';
import type { VitestSettings } from './config-reader.js';

const NAMES = ['vitest.bench', 'vitest', 'vite'].flatMap((tool) =>
  ['ts', 'mts', 'cts', 'js', 'mjs', 'cjs'].map((extension) => `${tool}.config.${extension}`),
);

/** A configuration that takes longer than this to import is waiting for something. */
const TIMEOUT_MS = 60_000;

/** The configuration that is nearest to a file, within its repository. */
export function vitestConfigOf(path: string): string | undefined {
  for (const folder of foldersUpFrom(dirname(path))) {
    const found = NAMES.map((name) => join(folder, name)).find(isFile);
    if (found || existsSync(join(folder, '.git'))) return found;
  }
  return undefined;
}

async function read(path: string, cache: TranslationCache, signal: AbortSignal): Promise<VitestSettings | string> {
  const reader = new URL('./foreign-config.js', import.meta.url);
  const standIn = { path: fileURLToPath(reader), always: false };
  const substitutes = { vite: standIn, 'vitest/config': standIn };
  const answerPath = join(cache.folder, `${randomUUID()}.json`);
  const { loaderUrl } = savePlan({ ...NO_HELP, substitutes, hooks: true, cache, logPath: `${answerPath}.log` });
  const [from, config, to] = [reader, pathToFileURL(path), answerPath].map((value) => JSON.stringify(value));
  const code = `import { writeSettings } from ${from};\nwriteSettings(() => import(${config}), ${to});`;
  const child = spawn(process.execPath, ['--import', loaderUrl, writeForRun(cache, code, 'mjs')], {
    cwd: dirname(path),
    detached: true,
    stdio: 'ignore',
    windowsHide: true,
    timeout: TIMEOUT_MS,
    killSignal: 'SIGKILL',
    signal,
  });
  await new Promise((resolve) => child.on('exit', resolve).on('error', resolve));
  if (child.pid) killTree(child.pid, process.platform, spawnSync);
  return existsSync(answerPath) ? JSON.parse(readFileSync(answerPath, 'utf8')) : 'it did not finish';
}

const answers = new Map<string, ReturnType<typeof read>>();

/** The settings in a configuration, or why it cannot be read. It is run once, in a process of its own. */
export function readVitestConfig(path: string, cache: TranslationCache, signal: AbortSignal): ReturnType<typeof read> {
  const answer = answers.get(path) ?? read(path, cache, signal);
  answers.set(path, answer);
  return answer;
}
