// Workers run translations and bundles, and only some runtimes read source maps. So stacks are mapped here, the
// same for all.
import { SourceMap } from 'node:module';
import { basename, dirname, isAbsolute, relative, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { PointError } from '../../../result/result.js';
import { isFile } from '../../files/nearest-file.js';
import { UsageError } from '../../usage-error.js';
import { escapeRegExp } from '../escape-regexp.js';
import { isInstalled } from '../installed.js';
import type { Program } from '../program.js';
import { readSource } from '../source-text.js';
import { cachedTranslation } from '../translate/cache.js';

type Thrown = Omit<PointError, 'phase'>;

/** A place in a file. Lines and columns count from 1. */
export interface Place {
  path: string;
  line: number;
  column: number;
  /** What the source calls the identifier that begins just here, where a source map says. */
  name?: string;
}

/** A stack frame in the words of V8 and Bun (`at f (place)`, `at place`) or of Firefox (`f@place`). */
const FRAME = /^(\s+at (?:async )?(?=file:|\/|\w:\\)|\s+at (?:.*? \(|async )?|[^@\n]*@)(.*\.\w+):(\d+):(\d+)(\)?)$/gm;

const sourceMaps = new Map<string, SourceMap>();

/** A place in generated code as its source map has it. The path is the map's own text. */
export function lookUp(json: string, { line, column }: Omit<Place, 'path'>): Place | null {
  const map = sourceMaps.get(json) ?? new SourceMap(JSON.parse(json));
  sourceMaps.set(json, map);
  const entry = map.findEntry(line - 1, column - 1);
  if (!('originalSource' in entry) || !entry.originalSource) return null;
  const isExact = entry.generatedLine === line - 1 && entry.generatedColumn === column - 1;
  const name = isExact ? (entry as { name?: string }).name : undefined;
  return { path: entry.originalSource, line: entry.originalLine + 1, column: entry.originalColumn + 1, name };
}

function originInBundle(bundle: string, sourceMap: string, place: Omit<Place, 'path'>): Place | null {
  const origin = lookUp(sourceMap, place);
  const url = origin && new URL(origin.path, pathToFileURL(bundle));
  if (!origin || url?.protocol !== 'file:') return null;
  const path = fileURLToPath(url.href.replace(/%(?![\da-f]{2})/gi, '%25').replace(/[#?]/g, encodeURIComponent));
  return { ...origin, path };
}

/** A place in what a worker ran, as a place in the file that it was made from. Null where that is no file. */
export function originOf(address: string, place: Omit<Place, 'path'>, programs: Program[]): Place | null {
  const bundle = programs.find(({ path, sourceMap }) => sourceMap && address.endsWith(basename(path)));
  if (bundle?.sourceMap) return originInBundle(bundle.path, bundle.sourceMap, place);
  const imported = address.startsWith('file:///');
  const running = imported ? fileURLToPath(address) : address;
  if (!isAbsolute(running) || !isFile(running)) return null;
  const [{ cache }] = programs;
  const [copied] =
    programs.flatMap(({ repairs }) => Object.entries(repairs.copies)).find((pair) => pair.includes(running)) ?? [];
  const path = copied ?? running;
  const translation = cachedTranslation(cache, path, copied ? 'copy' : imported ? 'import' : 'require');
  return { ...((translation && lookUp(translation.map, place)) ?? place), path };
}

/** The folder of the files that are made for the run, with a separator at its end. */
const runFolderOf = ([{ cache }]: Program[]): string => dirname(cache.folder) + sep;

/** A text with the user's files in place of the run's own: a copy's original, and for any other the bench file. */
function inUsersTerms(text: string, programs: Program[]): string {
  const copies = programs.flatMap(({ repairs }) => Object.entries(repairs.copies));
  const folder = runFolderOf(programs);
  const forms = [pathToFileURL(folder).href, folder].map(escapeRegExp);
  return text.replace(new RegExp(`(?:${forms.join('|')})[\\w/\\\\-]+\\.[cm]?js(?::\\d+)*`, 'g'), (address) => {
    const [original] = copies.find(([, copy]) => address.includes(basename(copy))) ?? [];
    return original ? relative('.', original) : programs[0].file;
  });
}

/** A stack with its places turned into places in the sources, and the first that is in the user's own. */
export function mapStack(stack: string, programs: Program[]): { stack: string; place?: string } {
  let place: string | undefined;
  const mapped = stack.replace(FRAME, (frame, before, address: string, line, column, after) => {
    const origin = originOf(address, { line: +line, column: +column }, programs);
    if (!origin) return frame;
    if (origin.path.startsWith(runFolderOf(programs))) return '';
    const where = `${relative('.', origin.path)}:${origin.line}`;
    if (!isInstalled(origin.path)) place ??= where;
    return `${before}${where}:${origin.column}${after}`;
  });
  return { stack: inUsersTerms(mapped.replace(/\n+(?=\n\s+at |$)/g, ''), programs), place };
}

function withCaveat(message: string, programs: Program[]): string {
  const unsupported = programs.find((program) => program.unsupported)?.unsupported;
  return inUsersTerms(unsupported ? `${message} (${unsupported})` : message, programs);
}

/** An error whose stack names the user's files and lines. */
export function locate<Error extends Thrown>(error: Error, programs: Program[]): Error {
  const message = withCaveat(error.message, programs);
  return { ...error, message, ...(error.stack && { stack: mapStack(error.stack, programs).stack }) };
}

/** A wrong definition is found after its code has run: this is the line of the key that the message names, else of the export. */
function lineOfMistake(file: string, message: string): number {
  const lines = readSource(file).text.split(/\r\n?|\n/);
  const linesWith = (pattern: RegExp): number[] => lines.flatMap((text, i) => (pattern.test(text) ? [i + 1] : []));
  const key = /^(?:unknown key "|params\.|cases\.)?(\w+)/.exec(message)?.[1];
  const named = key ? linesWith(new RegExp(`(?:^|[{,])\\s*['"]?${key}['"]?\\s*[:(,]`)) : [];
  return named.length === 1 ? named[0] : (linesWith(/\bexport\s+default\b|\bmodule\.exports\b/)[0] ?? 1);
}

/** An error from a worker as the user should see it: at its place in their files, as nearly as that is known. */
export function refusal(programs: Program[], { message, stack = '', phase }: Thrown & { phase?: string }): UsageError {
  const [{ file }] = programs;
  const fallback = phase === 'definition' ? `${file}:${lineOfMistake(file, message)}` : file;
  return new UsageError(`${mapStack(stack, programs).place ?? fallback}: ${withCaveat(message, programs)}`);
}
