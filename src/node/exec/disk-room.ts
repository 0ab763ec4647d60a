// A command that finds its disk full fails like any other, or even exits 0 with half its output. Neither says anything
// of the command, so after a run the disk is asked.
import { randomUUID } from 'node:crypto';
import { closeSync, openSync, rmSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { fileError } from '../files/file-error.js';
import { BOOKKEEPING_PREFIX } from '../files/run-index.js';
import { sizeOf } from './read-output.js';

/** A write that does not fit takes what is left, so after it not even one block is free. */
const BLOCK_BYTES = 4096;

/** Some file systems refuse a large write whole. So where a command says that it had no room, more is asked for. */
const AMPLE_BYTES = 2 ** 20;
const SAYS_NO_ROOM = /No space left on device|quota exceeded|ENOSPC|EDQUOT/i;

/** `ulimit -f` counts in these, so a file that it cut short is a whole number of them. */
const LIMIT_STEP_BYTES = 512;

const NO_ROOM = ['ENOSPC', 'EDQUOT', 'EFBIG'];

function writeProbe(folder: string, bytes: number, position: number): void {
  const path = join(folder, `${BOOKKEEPING_PREFIX}${randomUUID()}.probe`);
  const file = openSync(path, 'w');
  try {
    const block = Buffer.alloc(bytes, 1);
    for (let done = 0; done < bytes; ) done += writeSync(file, block, done, bytes - done, position + done);
  } finally {
    try {
      // NFS reports a full disk only here.
      closeSync(file);
    } finally {
      rmSync(path, { force: true });
    }
  }
}

/**
 * Throws a `UsageError` where a command may have lacked room in a folder, and removes the files that it wrote there.
 * `complaint` is what it said, if it failed.
 */
export function assertHadRoom(folder: string, files: string[], complaint = ''): void {
  try {
    writeProbe(folder, SAYS_NO_ROOM.test(complaint) ? AMPLE_BYTES : BLOCK_BYTES, 0);
    for (const size of files.map(sizeOf)) if (size > 0 && size % LIMIT_STEP_BYTES === 0) writeProbe(folder, 1, size);
  } catch (error) {
    if (!NO_ROOM.includes((error as NodeJS.ErrnoException).code ?? '')) return;
    for (const file of files) rmSync(file, { force: true });
    throw fileError('write', `a command's output in ${folder}`, error);
  }
}
