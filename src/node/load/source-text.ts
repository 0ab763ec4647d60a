import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { extname } from 'node:path';
import type { Loader } from 'esbuild';
import { decodeText, utf16Encoding } from '../../result/decode.js';

/** The names of scripts, and of scripts or JSON. */
export const SCRIPT = /\.[cm]?[jt]sx?$/i;
export const SOURCE = /\.([cm]?[jt]sx?|json)$/i;

const LOADERS: Record<string, Loader> = {
  '.ts': 'ts',
  '.mts': 'ts',
  '.cts': 'ts',
  '.tsx': 'tsx',
  '.jsx': 'jsx',
  '.json': 'json',
  '.txt': 'text',
  '.css': 'empty',
};

/** How esbuild is to read a file. */
export function loaderOf(path: string): Loader {
  return LOADERS[extname(path).toLowerCase()] ?? 'js';
}

/** A file's text, in whatever encoding it was saved. `recoded` says that this was not the UTF-8 that runtimes expect. */
export function readSource(path: string): { text: string; recoded: boolean } {
  const bytes = readFileSync(path);
  const recoded = !isUtf8(bytes) || utf16Encoding(bytes) !== null;
  return { text: recoded ? decodeText(bytes) : bytes.toString().replace(/^\ufeff/, ''), recoded };
}
