import { readModuleLog } from './module-log.js';
import type { Program } from './program.js';

/** A program with what a first worker has shown of it: whether it needs hooks that its text gave no reason for. */
export function withLoaded(program: Program): Program {
  const hooked = readModuleLog(program.logPath).modules.some(([, needed]) => needed);
  return hooked
    ? { ...program, help: { ...program.help, hooks: true, hookedFor: program.help.hookedFor ?? 'more' } }
    : program;
}
