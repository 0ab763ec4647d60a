import type { KeyRules } from '../syntax/assignments.js';
import type { Selection } from '../table/table.js';
import type { Cells } from '../values/cell.js';

/** What an extractor knows besides the text. */
export interface ExtractorContext {
  path: string;
  keyRules: KeyRules;
  /** A warning about a key is dropped when that key is not a column. */
  warn(message: string, key?: string): void;
}

/** What an extractor found in one file. */
export interface Extraction {
  rows: Cells[];
  /** The text it did not use, with every line in its place. Called only when another extractor follows. */
  rest(): string;
}

/** One way to find values in a file's cleaned text. */
export interface Extractor {
  /** Ends the name of its column when an earlier source gives the same key another value. */
  source: string;
  /** Its rows are joined with the file's assignments, even where `auto` is not asked for. */
  joinsAssignments?: boolean;
  extract(text: string, context: ExtractorContext): Extraction | Promise<Extraction>;
  /** Called after the last file. Until then it may still change the rows that it gave. */
  finish?(selection: Selection): void;
}
