// A file is translated once a run. The command does it for the files that it can foresee, so that a worker starts
// esbuild only for one that is found by a computed name.
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import process from 'node:process';
import type { BuildFailure, Message } from 'esbuild';
import type { TranslationCache } from '../program.js';
import { draftOf, isLeftAlone, type Reach, type Translation } from './draft.js';

/** One of esbuild's messages, with its place. */
export function describeMessage({ text, location }: Message): string {
  return location ? `${location.file}:${location.line}:${location.column + 1}: ${text}` : text;
}

function entryPath({ folder }: TranslationCache, path: string, reach: Reach): string {
  // Fetched late, since a worker that translates nothing should not wait for it.
  const hash = process.getBuiltinModule('crypto').createHash('sha256').update(path).digest('hex');
  return join(folder, `${hash.slice(0, 32)}.${reach}.json`);
}

/** Workers may store the same entry at once, so each appears whole or not at all. */
function store(entry: string, translation: Translation | null): Translation | null {
  const temporary = `${entry}.${process.pid}.${process.hrtime.bigint()}`;
  writeFileSync(temporary, JSON.stringify(translation));
  renameSync(temporary, entry);
  return translation;
}

/** The translation that was made of a file, if one was. */
export function cachedTranslation(cache: TranslationCache, path: string, reach: Reach): Translation | null {
  const entry = entryPath(cache, path, reach);
  return existsSync(entry) ? JSON.parse(readFileSync(entry, 'utf8')) : null;
}

/** A file as the runtime can read it, or null where it reads the original. A mistake in it is a `SyntaxError`. */
export function translate(cache: TranslationCache, path: string, reach: Reach): Translation | null {
  if (isLeftAlone(path)) return null;
  const entry = entryPath(cache, path, reach);
  if (existsSync(entry)) return JSON.parse(readFileSync(entry, 'utf8'));
  const draft = draftOf(path, reach, cache);
  if (!draft) return null;
  const { transformSync }: typeof import('esbuild') = createRequire(import.meta.url)('esbuild');
  try {
    return store(entry, draft.finish(transformSync(draft.text, draft.options)));
  } catch (failure) {
    const { errors } = failure as BuildFailure;
    throw errors ? new SyntaxError(errors.map(describeMessage).join('\n')) : failure;
  }
}

/** As `translate`, in the command. A file with a mistake gives null: the error belongs to whoever loads it, if any does. */
export async function translateAhead(cache: TranslationCache, path: string, reach: Reach): Promise<Translation | null> {
  const { transform } = await import('esbuild');
  const entry = entryPath(cache, path, reach);
  if (existsSync(entry)) return cachedTranslation(cache, path, reach);
  let translation: Translation | null;
  try {
    const draft = draftOf(path, reach, cache);
    if (!draft) return null;
    translation = draft.finish(await transform(draft.text, draft.options));
  } catch {
    return null;
  }
  return store(entry, translation);
}
