// From the functions of the code that ran to those of the user's sources.
import { basename, dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { originOf } from '../load/locate.js';
import type { Program } from '../load/program.js';
import type { CallFrame, Traced } from './recording.js';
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

const OWN_FOLDER = dirname(fileURLToPath(import.meta.url));

/** Whether a file is part of our machinery. The library's entry is not: its ranges are there for users' functions. */
function isOwnFile(path: string): boolean {
  return dirname(path) === OWN_FOLDER && !/^index\.c?js$/.test(basename(path));
}

/** A page's addresses have a port and a secret that change with every run. */
function moduleName(url: string): string {
  return url.startsWith('http://127.0.0.1:') ? basename(url) : url;
}

const nameOf = ({ functionName }: CallFrame): string => functionName || '(anonymous)';

function keyOf({ url, lineNumber, columnNumber, functionName }: CallFrame): string {
  return JSON.stringify([url, lineNumber, columnNumber, functionName]);
}

/** The functions of one program. */
export class Frames {
  readonly #program: Program;
  readonly #known = new Map<string, Frame | null>();

  constructor(program: Program) {
    this.#program = program;
  }

  /** Takes note of functions whose places the runtime has told. */
  learn(traced: Traced[]): void {
    for (const [callFrame, place] of traced) {
      const key = keyOf(callFrame);
      const frame = { name: nameOf(callFrame), path: fileURLToPath(callFrame.url), line: null, column: null, ...place };
      if (!this.#known.has(key)) this.#known.set(key, frame);
    }
  }

  /** A function's frame; null for one of ours. */
  find(callFrame: CallFrame): Frame | null {
    const key = keyOf(callFrame);
    if (!this.#known.has(key)) this.#known.set(key, this.#frameOf(callFrame));
    return this.#known.get(key) ?? null;
  }

  #frameOf(callFrame: CallFrame): Frame | null {
    const { functionName, url, lineNumber, columnNumber } = callFrame;
    const name = nameOf(callFrame);
    if (!url || lineNumber < 0) return { name, path: null, line: null, column: null };
    if (url.startsWith('wasm:')) return { name, path: url, line: null, column: null };
    const [line, column] = [lineNumber + 1, columnNumber + 1];
    const loaded = originOf(url, { line, column }, [this.#program]);
    if (!loaded) return { name, path: moduleName(url), line, column, isRuntime: true };
    if (isOwnFile(loaded.path)) return null;
    // An engine places a function at its parameters. A name just before those may have been another in the source.
    const named =
      functionName && column > name.length
        ? originOf(url, { line, column: column - name.length }, [this.#program])
        : null;
    return { ...sourceOf(loaded), name: (named && (sourceOf(named).name ?? named.name)) ?? name };
  }
}
