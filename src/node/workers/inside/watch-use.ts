// Watches what a process uses besides its scripts. It slows calls down, so it is never on while they are timed.
import { createRequire } from 'node:module';
import { isAbsolute, resolve } from 'node:path';
import process from 'node:process';
import { fileURLToPath } from 'node:url';
import type { Use } from '../tracing.js';

const READS = /^(read(File|dir|link)|open|createReadStream|copyFile|cp|glob|l?stat(Sync)?$|exists|access)/;
const STARTS = /^(spawn|exec|fork)/;
const READS_BY_ITSELF = /^NativeModule (sqlite|wasi)$/;

/** The frames between a caller and us, and those of whoever loads modules. */
const PASSED = /node:(internal\/)?fs\b|worker-process\.js|<anonymous>\)?$/;
const LOADER = /node:internal\/modules|worker-loader\.js/;
const STACK_FRAMES = 30;

function isCalledByUser(): boolean {
  const { stackTraceLimit, prepareStackTrace } = Error;
  Object.assign(Error, { stackTraceLimit: STACK_FRAMES, prepareStackTrace: undefined });
  const [, ...frames] = String(new Error().stack).split('\n');
  Object.assign(Error, { stackTraceLimit, prepareStackTrace });
  return !LOADER.test(frames.find((frame) => !PASSED.test(frame)) ?? '');
}

/** Has `onCall` hear the first argument of each of a module's functions that match. */
function listen(module: object, names: RegExp, onCall: (first: unknown, name: string) => void): void {
  for (const name of Object.keys(module).filter((key) => names.test(key))) {
    const apply = (target: () => unknown, self: unknown, args: unknown[]): unknown => {
      onCall(args[0], name);
      return Reflect.apply(target, self, args);
    };
    const original = Reflect.get(module, name);
    if (typeof original === 'function')
      Object.defineProperty(module, name, { value: new Proxy(original, { apply }), writable: true });
  }
}

function pathIn(argument: unknown): string | undefined {
  if (argument instanceof URL) return argument.protocol === 'file:' ? fileURLToPath(argument) : undefined;
  return typeof argument === 'string' || argument instanceof Uint8Array ? resolve(String(argument)) : undefined;
}

/** Starts to watch, and returns the function that gives what has been used since it was last called. */
export function watchUse(): () => Use {
  const { cache } = createRequire(import.meta.url);
  const known = new Set<string>();
  const files = new Set<string>();
  let [hasThreads, isBlind] = [false, false];
  if (!('Bun' in globalThis || 'Deno' in globalThis)) {
    const fs = process.getBuiltinModule('fs');
    for (const module of [fs, fs.promises]) {
      listen(module, READS, (first, name) => {
        const path = pathIn(first);
        isBlind ||= name.startsWith('glob');
        if (path && !files.has(path) && isCalledByUser()) files.add(path);
      });
    }
    const noteThread = (): void => {
      hasThreads = true;
    };
    const children = process.getBuiltinModule('child_process');
    // A promisified `exec` goes past the module's exports.
    for (const module of [children, children.ChildProcess.prototype]) listen(module, STARTS, noteThread);
    process.on('worker', noteThread);
    // An older Deno has no such export to import.
    process.getBuiltinModule('module').syncBuiltinESMExports();
  }
  return () => {
    const modules = Object.keys(cache).filter((path) => isAbsolute(path) && !known.has(path) && known.add(path));
    const { moduleLoadList = [] } = process as { moduleLoadList?: string[] };
    isBlind ||=
      modules.some((path) => path.endsWith('.node')) || moduleLoadList.some((one) => READS_BY_ITSELF.test(one));
    const use = { modules, files: [...files], hasThreads, isBlind };
    files.clear();
    hasThreads = false;
    return use;
  };
}
