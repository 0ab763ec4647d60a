import { relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { ForeignFile } from '../../load/prepare.js';
import { UsageError } from '../../usage-error.js';
import { lineOf } from './recognize.js';

/** Something that is not honoured, at `file:line`. */
export interface PlacedNote {
  place: string;
  message: string;
}

/** What a file needs around it, and what it asks for in vain. */
export interface Adaptation extends Omit<ForeignFile, 'writeEntry'> {
  /** The statements that come before its import. `load` gives an expression for a module, which is awaited. */
  prelude(load: (path: string) => string): string[];
  notes: PlacedNote[];
}

/** A file that is no benchmark that can be measured here. A search skips it. */
export class NotMeasurable extends UsageError {}

/** The path of a file beside the command's own. */
export function ownFile(name: string): string {
  return fileURLToPath(new URL(name, import.meta.url));
}

/** Where a pattern first matches in a file, as the user would name that. */
export function placeOf({ path, text }: { path: string; text: string }, pattern: RegExp): string {
  return `${relative('.', path)}:${lineOf(text, pattern)}`;
}
