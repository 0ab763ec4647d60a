import { constants } from 'node:buffer';
import { closeSync, fstatSync, openSync, readFileSync, readSync } from 'node:fs';
import { decodeText, utf16Encoding } from '../../../result/decode.js';
import { UsageError } from '../../usage-error.js';
import { cleanText } from './clean-line.js';
import { decodeLog } from './decode-log.js';
import { reading } from './reading.js';

/** How much of a file decides whether it is binary; git looks as far. */
const HEAD_BYTES = 8000;

/** Random bytes hold about 9% of these, and text next to none. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: control characters are what this counts
const UNPRINTABLE = /[\x01-\x06\x10-\x19\x1c-\x1f]/g;
const MOST_UNPRINTABLE = 0.03;

/** A file's text with `\n` line ends and every line cleaned, or null for a binary file. */
export function readText(path: string, encoding: string | undefined, warn: (message: string) => void): string | null {
  const bytes = reading(path, () => readUnlessBinary(path));
  if (!bytes) return null;
  const text = decodeLog(bytes, encoding, warn);
  // In a file with no line feed, carriage returns are the line ends and not a redrawn line.
  return cleanText(text, text.includes('\n') ? '\n' : '\r');
}

function readUnlessBinary(path: string): Buffer | null {
  const descriptor = openSync(path, 'r');
  try {
    const { size } = fstatSync(descriptor);
    if (size > constants.MAX_STRING_LENGTH) {
      const head = Buffer.alloc(HEAD_BYTES);
      readSync(descriptor, head);
      if (isBinary(head)) return null;
      throw new UsageError(`${path} is over the limit of 512 MiB a file; filter it first, with grep or tail`);
    }
    const bytes = readFileSync(descriptor);
    return isBinary(bytes.subarray(0, HEAD_BYTES)) ? null : bytes;
  } finally {
    closeSync(descriptor);
  }
}

function isBinary(head: Buffer): boolean {
  const text = utf16Encoding(head) ? decodeText(head) : head.toString('latin1');
  return text.includes('\0') || (text.match(UNPRINTABLE)?.length ?? 0) > Math.max(1, text.length * MOST_UNPRINTABLE);
}
