// From the functions of the code that ran to those of the user's sources.
import { basename, dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { originOf } from '../load/locate.js';
import type { Program } from '../load/program.js';
import type { CallFrame } from './recording.js';
import { sourceOf } from './source-maps.js';

/** A function. There is one object for each, so frames can be compared by identity. */
export interface Frame {
  name: string;
  /** A file's whole path, or the name of a module that is no file. */
  path: string | null;
  line: number | null;
  column: number | null;
  /** Whether its module is no file, such as the runtime's own. */
  isRuntime?: boolean;
}

/** Finds a function's frame; null for one of ours. */
export type FrameFinder = (callFrame: CallFrame) => Frame | null;

const OWN_FOLDER = dirname(fileURLToPath(import.meta.url));

/** Whether a file is part of our machinery. The library's entry is not: its ranges are there for users' functions. */
function isOwnFile(path: string): boolean {
  return dirname(path) === OWN_FOLDER && !/^index\.c?js$/.test(basename(path));
}

/** A page's addresses have a port and a secret that change with every run. */
function moduleName(url: string): string {
  return url.startsWith('http://127.0.0.1:') ? basename(url) : url;
}

function frameOf({ functionName, url, lineNumber, columnNumber }: CallFrame, programs: Program[]): Frame | null {
  const name = functionName || '(anonymous)';
  if (!url || lineNumber < 0) return { name, path: null, line: null, column: null };
  const [line, column] = [lineNumber + 1, columnNumber + 1];
  const loaded = url.startsWith('wasm:') ? null : originOf(url, { line, column }, programs);
  if (!loaded)
    return { name, path: moduleName(url), line: url.startsWith('wasm:') ? null : line, column, isRuntime: true };
  if (isOwnFile(loaded.path)) return null;
  const source = sourceOf(loaded);
  // An engine places a function at its parameters. A name just before those may have been another in the source.
  const named = column > functionName.length && originOf(url, { line, column: column - functionName.length }, programs);
  const renamed = (functionName && named && (sourceOf(named).name ?? named.name)) || name;
  return { name: renamed, path: source.path, line: source.line, column: source.column };
}

/** The finder for the workers of one program. */
export function frameFinder(program: Program): FrameFinder {
  const frames = new Map<string, Frame | null>();
  return (callFrame) => {
    const { url, lineNumber, columnNumber, functionName } = callFrame;
    const key = JSON.stringify([url, lineNumber, columnNumber, functionName]);
    if (!frames.has(key)) frames.set(key, frameOf(callFrame, [program]));
    return frames.get(key) ?? null;
  };
}
