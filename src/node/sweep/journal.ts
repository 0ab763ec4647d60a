// A journal is JSON lines: a header, then environments, points, notes and sources as they come. It is only ever appended to,
// so whatever ends a run, all that can be wrong with it is a torn last line.
import { closeSync, fdatasyncSync, mkdirSync, openSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Environment, Json, Point } from '../../result/result.js';
import type { Shard } from '../../space/shard.js';
import { fileError } from '../files/file-error.js';
import { UsageError } from '../usage-error.js';
import type { FileDigests } from './sweep.js';

/** Which sweep a journal belongs to. */
export interface JournalHeader {
  journal: 'sweepbench';
  version: 1;
  identity: Record<string, string>;
  settings?: Record<string, string>;
  shard?: Shard;
  seed: number;
}

/** A line after the header. An environment replaces an earlier one in the same slot, and a point one of the same index. */
export type JournalEntry =
  { slot: number; environment: Environment } | { point: Point } | { note: Json } | { sources: FileDigests };

/** All that a journal holds. */
export interface JournalContents {
  header: JournalHeader;
  environments: Environment[];
  points: Point[];
  notes: Json[];
  sources: FileDigests;
  /** The length of its whole lines. */
  bytes: number;
}

/** Against a power cut or a dead node, the journal goes to disk this often. A killed process loses nothing. */
const SYNC_EVERY_MS = 1000;

/** The journal that belongs to a saved file. */
export function journalPathOf(savePath: string): string {
  return `${savePath}.journal`;
}

/** Reads a journal, without its torn last line. Null where there is none, or not even a whole header. */
export function readJournal(path: string): JournalContents | null {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return null;
    throw fileError('read', path, error);
  }
  let contents: JournalContents | null = null;
  for (
    let start = 0, line = 1, end = bytes.indexOf(10);
    end >= 0;
    start = end + 1, end = bytes.indexOf(10, start), line++
  ) {
    const record = parseLine(bytes.toString('utf8', start, end).trim());
    if (!contents)
      contents = { header: checkHeader(record, path), environments: [], points: [], notes: [], sources: {}, bytes: 0 };
    else if (!addEntry(contents, record as JournalEntry | null)) {
      if (bytes.indexOf(10, end + 1) < 0) break;
      throw new UsageError(
        `cannot resume: line ${line} of ${path} is damaged. Delete that line, or run without --resume`,
      );
    }
    contents.bytes = end + 1;
  }
  return contents;
}

function parseLine(text: string): object | null {
  try {
    return Object(JSON.parse(text));
  } catch {
    return null;
  }
}

function checkHeader(record: object | null, path: string): JournalHeader {
  const header = record as JournalHeader | null;
  if (header?.journal !== 'sweepbench') throw new UsageError(`cannot resume: ${path} is not a sweepbench journal`);
  if (header.version !== 1)
    throw new UsageError(`cannot resume: ${path} is from a newer sweepbench; upgrade to read it`);
  if (!header.identity) throw new UsageError(`cannot resume: line 1 of ${path} is damaged. Run without --resume`);
  return header;
}

function addEntry(contents: JournalContents, entry: JournalEntry | null): boolean {
  if (!entry) return false;
  if ('slot' in entry) contents.environments[entry.slot] = entry.environment;
  else if ('note' in entry) contents.notes.push(entry.note);
  else if ('sources' in entry) Object.assign(contents.sources, entry.sources);
  else if (contents.environments[entry.point?.environment]) contents.points.push(entry.point);
  else return false;
  return true;
}

/** A journal that is open for appending. */
export class Journal {
  readonly #path: string;
  readonly #file: number;
  #syncedAtMs = Date.now();

  /** Starts a journal, or goes on after the whole lines of one that was read. */
  constructor(path: string, start: JournalHeader | JournalContents) {
    this.#path = path;
    try {
      mkdirSync(dirname(path), { recursive: true });
      if ('bytes' in start) truncateSync(path, start.bytes);
      else writeFileSync(path, `${JSON.stringify(start)}\n`);
      this.#file = openSync(path, 'a');
    } catch (error) {
      throw fileError('write', path, error);
    }
  }

  append(entry: JournalEntry): void {
    try {
      writeFileSync(this.#file, `${JSON.stringify(entry)}\n`);
      if (Date.now() - this.#syncedAtMs < SYNC_EVERY_MS) return;
      fdatasyncSync(this.#file);
      this.#syncedAtMs = Date.now();
    } catch (error) {
      throw fileError('write', this.#path, error);
    }
  }

  close(): void {
    closeSync(this.#file);
  }
}
