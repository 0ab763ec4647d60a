// Workers run bundles, and only some runtimes read source maps. So stacks are translated here, the same for all.
import { readFileSync } from 'node:fs';
import { SourceMap } from 'node:module';
import { basename, relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { decodeText } from '../../result/decode.js';
import type { PointError } from '../../result/result.js';
import { UsageError } from '../usage-error.js';
import type { Bundle } from './bundle.js';
import { isInstalled } from './sources-plugin.js';

type Thrown = Omit<PointError, 'phase'>;

/** A stack frame in the words of V8 and Bun (`at f (place)`, `at place`) or of Firefox (`f@place`). */
const FRAME = /^(\s+at (?:.*? \(|async )?|[^@\n]*@)(.*\.mjs):(\d+):(\d+)(\)?)$/gm;

const sourceMaps = new WeakMap<Bundle, SourceMap>();

function originOf(bundle: Bundle, line: number, column: number): { path: string; line: number; column: number } | null {
  const map = sourceMaps.get(bundle) ?? new SourceMap(JSON.parse(bundle.sourceMap));
  sourceMaps.set(bundle, map);
  const entry = map.findEntry(line - 1, column - 1);
  if (!('originalSource' in entry) || !entry.originalSource) return null;
  const url = new URL(entry.originalSource, pathToFileURL(bundle.path));
  if (url.protocol !== 'file:') return null;
  const path = fileURLToPath(url.href.replace(/%(?![\da-f]{2})/gi, '%25').replace(/[#?]/g, encodeURIComponent));
  return { path, line: entry.originalLine + 1, column: entry.originalColumn + 1 };
}

/** A stack with its places in bundles turned into places in the sources, and the first that is in the user's own. */
function translate(stack: string, bundles: Bundle[]): { stack: string; place?: string } {
  let place: string | undefined;
  const translated = stack.replace(FRAME, (frame, before, address: string, line, column, after) => {
    const bundle = bundles.find(({ path }) => address.endsWith(basename(path)));
    const origin = bundle && originOf(bundle, +line, +column);
    if (!origin) return frame;
    const where = `${relative('.', origin.path)}:${origin.line}`;
    if (!isInstalled(origin.path)) place ??= where;
    return `${before}${where}:${origin.column}${after}`;
  });
  return { stack: translated, place };
}

/** An error whose stack names the user's files and lines. */
export function locate<Error extends Thrown>(error: Error, bundles: Bundle[]): Error {
  return error.stack ? { ...error, stack: translate(error.stack, bundles).stack } : error;
}

/** A wrong definition is found after its code has run: this is the line of the key that the message names, else of the export. */
function lineOfMistake(file: string, message: string): number {
  const lines = decodeText(readFileSync(file)).split(/\r\n?|\n/);
  const linesWith = (pattern: RegExp): number[] => lines.flatMap((text, i) => (pattern.test(text) ? [i + 1] : []));
  const key = /^(?:unknown key "|params\.|cases\.)?(\w+)/.exec(message)?.[1];
  const named = key ? linesWith(new RegExp(`(?:^|[{,])\\s*['"]?${key}['"]?\\s*[:(,]`)) : [];
  return named.length === 1 ? named[0] : (linesWith(/\bexport\s+default\b|\bmodule\.exports\b/)[0] ?? 1);
}

/** An error from a worker as the user should see it: at its place in their files, as nearly as that is known. */
export function refusal(bundles: Bundle[], { message, stack = '', phase }: Thrown & { phase?: string }): UsageError {
  const [{ file }] = bundles;
  const fallback = phase === 'definition' ? `${file}:${lineOfMistake(file, message)}` : file;
  return new UsageError(`${translate(stack, bundles).place ?? fallback}: ${message}`);
}
