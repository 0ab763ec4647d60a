import { randomUUID } from 'node:crypto';
import { mkdir, open, realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { fileError } from './file-error.js';

/** Short pieces are gathered up to about this length, so that a million lines are not a million system calls. */
const WRITE_LENGTH = 1 << 20;

/** A fresh name in a folder. It is short whatever the file is called, and `*.json` does not match it. */
export function temporaryPath(folder: string): string {
  return join(folder, `.sweepbench-${randomUUID()}.tmp`);
}

function* gather(pieces: Iterable<string>): Generator<string> {
  let pending = '';
  for (const piece of pieces) {
    pending += piece;
    if (pending.length < WRITE_LENGTH) continue;
    yield pending;
    pending = '';
  }
  yield pending;
}

async function writePieces(path: string, pieces: Iterable<string>, finish: { sync: boolean; mode?: number }) {
  const file = await open(path, 'w');
  try {
    // Some network and removable file systems keep no modes, which is no reason to lose the result.
    if (finish.mode !== undefined) await file.chmod(finish.mode).catch(() => {});
    for (const text of gather(pieces)) await file.writeFile(text);
    if (finish.sync) await file.sync();
  } finally {
    await file.close();
  }
}

async function replace(path: string, pieces: Iterable<string>): Promise<void> {
  const earlier = await stat(path).catch(() => null);
  // A pipe or a device must be written to: a rename would put a plain file in its place.
  if (earlier && !earlier.isFile()) return writePieces(path, pieces, { sync: false });
  const target = earlier ? await realpath(path) : path;
  await mkdir(dirname(target), { recursive: true });
  const temporary = temporaryPath(dirname(target));
  try {
    await writePieces(temporary, pieces, { sync: true, mode: earlier ? earlier.mode & 0o777 : undefined });
    await rename(temporary, target);
  } finally {
    await rm(temporary, { force: true });
  }
}

/**
 * Writes text, whole or in pieces, so that the path holds either the earlier file or all of the new one: to a temporary
 * file, flushed to disk, then renamed. Creates parent folders, follows a symbolic link and keeps the earlier mode.
 */
export async function writeAtomic(path: string, text: string | Iterable<string>): Promise<void> {
  try {
    await replace(path, typeof text === 'string' ? [text] : text);
  } catch (cause) {
    throw fileError('write', path, cause);
  }
}
