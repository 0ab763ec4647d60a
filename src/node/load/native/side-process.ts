import { spawn, spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { killTree } from '../../kill-tree.js';
import { NO_REPAIRS, type TranslationCache } from '../program.js';
import type { Substitutes } from '../substitutes.js';
import { nodeLoaderUrl, savePlan } from './loader-plan.js';
import { writeForRun } from './run-file.js';

/** A module that takes longer than this to load is waiting for something. */
const TIMEOUT_MS = 60_000;

/** Where a question is put: in which Node, in which folder, and with what in place of packages. */
export interface SideProcess {
  node: string;
  cwd?: string;
  substitutes: Substitutes;
  cache: TranslationCache;
  signal: AbortSignal;
}

/**
 * Learns what only running the project's code tells, in a process of its own with our loader. The script is to write
 * JSON to the path that it is made for. Undefined where it did not.
 */
export async function askSideProcess<Answer>(
  scriptOf: (answerPath: string) => string,
  { node, cwd, substitutes, cache, signal }: SideProcess,
): Promise<Answer | undefined> {
  const answerPath = join(cache.folder, `${randomUUID()}.json`);
  const loaderUrl = nodeLoaderUrl(
    savePlan({ ...NO_REPAIRS, substitutes, hooks: true, cache, logPath: `${answerPath}.log` }),
  );
  const child = spawn(node, ['--import', loaderUrl, writeForRun(cache, scriptOf(answerPath), 'mjs')], {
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
  const text = existsSync(answerPath) ? readFileSync(answerPath, 'utf8') : '';
  return text ? JSON.parse(text) : undefined;
}
