import { isInstalled } from './installed.js';
import { readModuleLog } from './module-log.js';
import type { Program } from './program.js';

/** A program with what a first worker has shown of it: whether it needs hooks that its text gave no reason for. */
export function withLoaded(program: Program): Program {
  const hooked = readModuleLog(program.logPath).modules.some(([, needed]) => needed);
  return hooked ? { ...program, help: { ...program.help, hooks: true } } : program;
}

/** The real paths of the project's own files that a program is known to use so far. */
export function ownFilesOf({ sources, companions, logPath, cache }: Program): string[] {
  const loaded = readModuleLog(logPath).modules.map(([path]) => path);
  const own = loaded.filter((path) => !isInstalled(path) && !path.startsWith(cache.folder));
  return [...new Set([...sources, ...companions, ...own])];
}
