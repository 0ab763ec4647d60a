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
import { readSource } from '../../source-text.js';
import type { VitestSettings } from './config-reader.js';

const NAMES = ['vitest', 'vite'].flatMap((tool) =>
  ['ts', 'mts', 'cts', 'js', 'mjs', 'cjs'].map((extension) => `${tool}.config.${extension}`),
);

/** A configuration that takes longer than this to import is waiting for something. */
const TIMEOUT_MS = 60_000;

/** A package's script that runs benchmarks by a configuration in some other place. */
const NAMED_IN_SCRIPT = /\bvitest\b(?=[^"&|;]*\sbench\b)[^"&|;]*\s(?:--config|-c)[= ]'?([^\s"']+)/;

function namedIn(folder: string): string[] {
  const manifest = join(folder, 'package.json');
  return (isFile(manifest) && NAMED_IN_SCRIPT.exec(readSource(manifest).text)?.slice(1)) || [];
}

/** The configuration that is nearest to a file within its repository, and the folder that vitest would be started in. */
export function vitestConfigOf(file: string): { path?: string; folder: string } {
  for (const folder of foldersUpFrom(dirname(file))) {
    const path = [...namedIn(folder), ...NAMES].map((name) => join(folder, name)).find(isFile);
    if (path || existsSync(join(folder, '.git'))) return { path, folder };
  }
  return { folder: dirname(file) };
}

async function read(
  path: string,
  cwd: string,
  cache: TranslationCache,
  signal: AbortSignal,
): Promise<VitestSettings | string> {
  const reader = new URL('./foreign-config.js', import.meta.url);
  const standIn = { path: fileURLToPath(reader), always: false };
  const substitutes = { vite: standIn, 'vitest/config': standIn };
  const answerPath = join(cache.folder, `${randomUUID()}.json`);
  const { loaderUrl } = savePlan({ ...NO_HELP, substitutes, hooks: true, cache, logPath: `${answerPath}.log` });
  const [from, config, to] = [reader, pathToFileURL(path), answerPath].map((value) => JSON.stringify(value));
  const code = `import { writeSettings } from ${from};\nwriteSettings(() => import(${config}), ${to});`;
  const child = spawn(process.execPath, ['--import', loaderUrl, writeForRun(cache, code, 'mjs')], {
    cwd,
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
