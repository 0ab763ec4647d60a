import { open } from 'node:fs/promises';
import { extname } from 'node:path';
import { assertReadableSize } from '../../result/limits.js';
import { parseResult } from '../../result/parse.js';
import type { Result } from '../../result/result.js';
import { UsageError } from '../usage-error.js';
import { fileError } from './file-error.js';
import { pathOf } from './path-of.js';

/** One read takes at most 2 GiB, which is also where `readFile` gives up. */
const READ_BYTES = 1 << 30;

async function readBytes(path: string): Promise<Uint8Array> {
  const file = await open(path);
  try {
    const { size } = await file.stat();
    assertReadableSize(size, path);
    if (size <= READ_BYTES) return await file.readFile();
    const bytes = new Uint8Array(size);
    for (let filled = 0; filled < size; ) {
      const { bytesRead } = await file.read(bytes.subarray(filled), 0, Math.min(READ_BYTES, size - filled), filled);
      if (bytesRead === 0) return bytes.subarray(0, filled);
      filled += bytesRead;
    }
    return bytes;
  } finally {
    await file.close();
  }
}

/** Reads a result saved as JSON. Rejects with an error that names the file and what is wrong with it. */
export async function load(path: string | URL): Promise<Result> {
  const file = pathOf(path);
  try {
    return parseResult(await readBytes(file), file);
  } catch (cause) {
    const error = fileError('read', file, cause);
    if (error instanceof UsageError || !(error instanceof Error)) throw error;
    const isReport = error instanceof SyntaxError && /^\.(csv|md|txt|html)$/i.test(extname(file));
    throw new UsageError(`${error.message}${isReport ? '. Only a result saved as JSON can be read back' : ''}`, {
      cause,
    });
  }
}
