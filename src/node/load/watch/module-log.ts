// Workers append the modules that they load to a file, a JSON line each. It reaches the command from any thread or
// process, and without waking anybody.
import { appendFileSync, closeSync, fstatSync, openSync, readSync } from 'node:fs';

/** A module's path, and whether it could be imported only through our hooks. */
export type LoggedModule = [path: string, hooked: boolean];

const logged = new Set<string>();

/** Notes that a module was loaded. */
export function logModule(logPath: string, ...module: LoggedModule): void {
  const line = `${JSON.stringify(module)}\n`;
  if (logged.has(line)) return;
  logged.add(line);
  appendFileSync(logPath, line);
}

/** The modules in a log from a place on, and the place after them. */
export function readModuleLog(logPath: string, start = 0): { modules: LoggedModule[]; end: number } {
  const file = openSync(logPath, 'a+');
  try {
    const bytes = Buffer.alloc(Math.max(fstatSync(file).size - start, 0));
    const length = bytes.subarray(0, readSync(file, bytes, 0, bytes.length, start)).lastIndexOf('\n') + 1;
    const lines = bytes.toString('utf8', 0, length).split('\n').slice(0, -1);
    return { modules: lines.map((line) => JSON.parse(line)), end: start + length };
  } finally {
    closeSync(file);
  }
}
