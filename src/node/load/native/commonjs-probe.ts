// Only running a CommonJS module tells what it exports, so that is done once, in a process of its own.
import { spawn, spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { killTree } from '../../kill-tree.js';
import { NO_HELP } from '../program.js';
import { savePlan } from './loader-plan.js';
import { writeForRun } from './run-file.js';
import type { Survey } from './survey.js';

/** What a CommonJS module exports: all its names, those that `import` misses, and whether it was compiled from ESM. */
export interface Exports {
  names: string[];
  hidden: string[];
  compiled: boolean;
}

/** A module that takes longer than this to load is left as the runtime sees it. */
const TIMEOUT_MS = 60_000;

const scriptOf = (paths: string[], answerPath: string): string => `
import { writeFileSync } from 'node:fs';
const found = {};
for (const [path, url] of ${JSON.stringify(paths.map((path) => [path, pathToFileURL(path)]))}) {
  try {
    const namespace = await import(url);
    const all = Object(namespace.default);
    const names = Object.getOwnPropertyNames(all).filter((name) => !/^(arguments|caller|__esModule)$/.test(name));
    found[path] = { names, hidden: names.filter((name) => !(name in namespace)), compiled: Boolean(all.__esModule) };
  } catch {}
}
writeFileSync(${JSON.stringify(answerPath)}, JSON.stringify(found));
process.exit();`;

/** The exports of some modules, by path. One that fails is left out: the worker meets the same fault, and reports it. */
export async function probeExports(paths: string[], survey: Survey): Promise<Record<string, Exports>> {
  const { runtime, substitutes, cache, signal } = survey;
  const answerPath = join(cache.folder, `${randomUUID()}.json`);
  const { loaderUrl } = savePlan({ ...NO_HELP, substitutes, hooks: true, cache, logPath: `${answerPath}.log` });
  const script = writeForRun(cache, scriptOf(paths, answerPath), 'mjs');
  const child = spawn(runtime.name === 'node' ? runtime.path : process.execPath, ['--import', loaderUrl, script], {
    detached: true,
    stdio: 'ignore',
    windowsHide: true,
    timeout: TIMEOUT_MS,
    killSignal: 'SIGKILL',
    signal,
  });
  await new Promise((resolve) => child.on('exit', resolve).on('error', resolve));
  if (child.pid) killTree(child.pid, process.platform, spawnSync);
  return existsSync(answerPath) ? JSON.parse(readFileSync(answerPath, 'utf8') || '{}') : {};
}
