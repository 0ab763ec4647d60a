import { createHash } from 'node:crypto';
import { existsSync, realpathSync, statSync } from 'node:fs';
import { realpath, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import type { TableOptions } from '../../report/text/terminal.js';
import { jsonLines } from '../../result/json-lines.js';
import type { Result } from '../../result/result.js';
import { UsageError } from '../usage-error.js';
import { fileError } from './file-error.js';
import { pathOf } from './path-of.js';
import { formatOfPath, renderResult } from './render.js';
import { temporaryPath, writeAtomic } from './write-atomic.js';

/** Leaves room for a lock's suffix within the 255 bytes that file systems allow a name. */
const MOST_NAME_BYTES = 230;

/**
 * Writes a result in the format that the extension names: .json, .csv, .md, .txt or .html. Parent folders are created,
 * and an earlier file stays whole unless all of the new one is written. `options` shape a table or Markdown.
 */
export async function save(result: Result, path: string | URL, options: TableOptions = {}): Promise<void> {
  if (result?.format !== 'sweepbench') {
    throw new TypeError('the first argument of save(result, path) is not a result; is an await missing?');
  }
  const file = pathOf(path);
  const format = formatOfPath(file);
  await writeAtomic(file, format === 'json' ? jsonLines(result) : await renderResult(result, format, options));
}

/** The lock of a saved file: the same by whichever link the file is reached, and no name that a user's own lock has. */
export function lockPathOf(path: string): string {
  const folder = existsSync(dirname(path)) ? realpathSync(dirname(path)) : resolve(dirname(path));
  const file = statSync(path, { throwIfNoEntry: false })?.isFile() ? realpathSync(path) : join(folder, basename(path));
  const name = basename(file);
  const fitting = Buffer.byteLength(name) > MOST_NAME_BYTES ? createHash('sha256').update(name).digest('hex') : name;
  return join(dirname(file), `.${fitting}.sweepbench-lock`);
}

/** The real path of a file, or of its nearest ancestor that exists. */
async function nearestExisting(path: string): Promise<string> {
  try {
    return await realpath(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT' || dirname(path) === path) throw error;
    return nearestExisting(dirname(path));
  }
}

/** Rejects with a `UsageError` where `save` could not write to a path, so that a long sweep is refused before it runs. */
export async function assertSavable(path: string): Promise<void> {
  const earlier = await stat(pathOf(path)).catch(() => null);
  if (earlier?.isDirectory() || path.endsWith('/')) {
    throw new UsageError(`cannot write ${path}: it is a folder; name a file`);
  }
  formatOfPath(path);
  if (earlier && !earlier.isFile()) return;
  try {
    // Permission bits miss read-only mounts and access lists; only creating a file tells.
    const nearest = await nearestExisting(resolve(path));
    const probe = temporaryPath(earlier ? dirname(nearest) : nearest);
    await writeFile(probe, '');
    await rm(probe);
  } catch (cause) {
    throw fileError('write', path, cause);
  }
}
