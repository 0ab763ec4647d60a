// From the functions of the code that ran to those of the user's sources.
import { basename, dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isFile } from '../files/nearest-file.js';
import { originOf, type Place } from '../load/errors/locate.js';
import type { Program } from '../load/program.js';
import { readSource } from '../load/source-text.js';
import { cachedTranslation } from '../load/translate/cache.js';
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

/** A script's address as a stack would have it: a profiler gives a URL also where the file was translated for `require`. */
export function addressOf(url: string, { cache, repairs }: Program): string {
  const path = url.startsWith('file:///') ? fileURLToPath(url) : undefined;
  return path && !repairs.esModules.includes(path) && cachedTranslation(cache, path, 'require') ? path : url;
}

/** A bundler numbers names that clash, and its map does not lead back from an arrow function to its name. */
function withoutNumber(name: string, { path, line }: Place): string {
  const stem = name.replace(/\d+$/, '');
  if (stem === name || !isFile(path)) return name;
  const words: string[] =
    readSource(path)
      .text.split(/\r\n?|\n/)
      [line - 1]?.match(/[\w$]+/g) ?? [];
  return words.includes(stem) && !words.includes(name) ? stem : name;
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
    const address = addressOf(url, this.#program);
    const loaded = originOf(address, { line, column }, [this.#program]);
    if (!loaded) return { name, path: moduleName(url), line, column, isRuntime: true };
    if (isOwnFile(loaded.path)) return null;
    // An engine places a function at its parameters. A name just before those may have been another in the source.
    const named =
      functionName && column > name.length
        ? originOf(address, { line, column: column - name.length }, [this.#program])
        : null;
    const source = sourceOf(loaded);
    const mapped = named && (sourceOf(named).name ?? named.name);
    return { ...source, name: mapped ?? (this.#program.sourceMap ? withoutNumber(name, source) : name) };
  }
}
