import type { Program } from '../program.js';
import { readModuleLog } from './module-log.js';

/** A program with what a first worker has shown of it: whether it needs hooks that its text gave no reason for. */
export function withLoaded(program: Program): Program {
  const hooked = readModuleLog(program.logPath).modules.some(([, needed]) => needed);
  return hooked
    ? { ...program, repairs: { ...program.repairs, hooks: true, hookedFor: program.repairs.hookedFor ?? 'more' } }
    : program;
}
