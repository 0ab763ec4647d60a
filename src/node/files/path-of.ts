import { fileURLToPath } from 'node:url';
import { UsageError } from '../usage-error.js';

/** The path that a caller means by a string or a `file:` URL. */
export function pathOf(path: string | URL): string {
  if (path instanceof URL) return fileURLToPath(path);
  if (typeof path === 'string' && path !== '') return path;
  throw new UsageError(`the path must be a file name or a file: URL, but is ${path === '' ? 'empty' : typeof path}`);
}
