import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { decodeText } from '../../result/decode.js';
import { fileError } from '../files/file-error.js';
import { UsageError } from '../usage-error.js';

/** The values of `fromfile(path)`: one a line, without blank lines and without the spaces around each. */
export function readValuesFile(written: string): string[] {
  const path = written
    .trim()
    .replace(/^(['"])(.*)\1$/s, '$2')
    .replace(/^~(?=\/)/, homedir);
  if (path === '') throw new UsageError('fromfile() needs the path of a file');
  let text: string;
  try {
    text = decodeText(readFileSync(path));
  } catch (error) {
    throw fileError('read', path, error);
  }
  if (text.includes('\0')) throw new UsageError(`cannot take values from ${path}: it is not a text file`);
  // An old DOS editor ends a file with Ctrl-Z.
  return (text.endsWith('\x1a') ? text.slice(0, -1) : text)
    .split(/[\r\n\u2028\u2029]/)
    .map((line) => line.trim())
    .filter((line) => line !== '');
}
