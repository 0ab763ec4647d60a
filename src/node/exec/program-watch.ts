// The text of a command stays the same when its program is rebuilt. So the programs, and the files that are their input,
// are recorded with the work, and checked before that work is trusted again.
import { createHash } from 'node:crypto';
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import type { FileDigests, SourceWatch } from '../sweep/sweep.js';
import type { Commands } from './plan.js';
import { programNames } from './program-names.js';

/** Recorded in place of a digest for a file that the sweep itself writes, and which therefore proves nothing. */
const BUILT = 'built by the sweep';

/** Reading more than this would delay the start by seconds, so a larger file is known by its size and time. */
const MOST_DIGESTED_BYTES = 2 ** 28;
const READ_BYTES = 2 ** 20;

/** More names than this are a sweep over programs' names, and their digests would outweigh its points. */
const MOST_NAMES = 1000;

/** A cluster's nodes need not have the same system as its login node, which checks what they record. */
const SYSTEM_FOLDER = /^\/(?:usr|s?bin)\//;

/** The name under which piped data is recorded. */
const PIPED = 'standard input';

type Found = { path: string; bytes: number; stamp: string };
type Watched = { stamp?: string; mayBeBuilt: boolean; isSettled: boolean };

function fileAt(path: string): Found | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats?.isFile() ? { path, bytes: stats.size, stamp: `${stats.size} ${stats.mtimeMs}` } : undefined;
  } catch {
    return undefined;
  }
}

function digestOf({ path, bytes, stamp }: Found): string {
  const hash = createHash('sha256');
  try {
    if (bytes > MOST_DIGESTED_BYTES) return stamp;
    const buffer = Buffer.alloc(READ_BYTES);
    const file = openSync(path, 'r');
    for (let read = readSync(file, buffer); read > 0; read = readSync(file, buffer))
      hash.update(buffer.subarray(0, read));
    closeSync(file);
  } catch {
    // A program may be executable and yet unreadable.
    return stamp;
  }
  return hash.digest('hex').slice(0, 16);
}

/** Watches the programs and the input of a sweep's commands. Files are named as the commands name them. */
export class ProgramWatch implements SourceWatch {
  readonly subject = 'a program or its input';
  readonly #pipedPath?: string;
  readonly #watched = new Map<string, Watched>();
  readonly #digests = new Map<string, string>();
  #unrecorded: FileDigests = {};

  /** `pipedPath` is the file that holds what was piped to this process. */
  constructor(pipedPath?: string) {
    this.#pipedPath = pipedPath;
  }

  /** Notes how a point's files are before any hook has run. */
  expect(commands: Commands): void {
    for (const { name, follows } of this.#namesOf(commands)) {
      if (!this.#watched.has(name) && this.#watched.size < MOST_NAMES) {
        const found = this.#find(name);
        if (found) this.#unrecorded[name] = this.#digestOf(found);
        this.#watched.set(name, { stamp: found?.stamp, mayBeBuilt: false, isSettled: false });
      }
      const watched = this.#watched.get(name);
      const hasHooks = (commands.setup ?? commands.prepare ?? commands.cleanup) !== undefined;
      if (watched) watched.mayBeBuilt ||= hasHooks || follows || !watched.stamp;
    }
  }

  /** Looks at the files of a run that has just ended. Returns those that someone else has changed, each only once. */
  review(commands: Commands): string[] {
    return this.#namesOf(commands).flatMap(({ name }) => {
      const watched = this.#watched.get(name);
      const found = watched && !watched.isSettled && this.#find(name);
      if (!found || found.stamp === watched.stamp) return [];
      const before = this.#digests.get(`${found.path} ${watched.stamp}`);
      watched.stamp = found.stamp;
      if (this.#digestOf(found) === before) return [];
      watched.isSettled = true;
      if (watched.mayBeBuilt) this.#unrecorded[name] = BUILT;
      return watched.mayBeBuilt ? [] : [name];
    });
  }

  fresh(): FileDigests {
    const found = this.#unrecorded;
    this.#unrecorded = {};
    return found;
  }

  changed(recorded: FileDigests): string[] {
    return Object.keys(recorded).filter((name) => {
      const found = recorded[name] !== BUILT && this.#find(name);
      return found && this.#digestOf(found) !== recorded[name];
    });
  }

  #namesOf({ command, input }: Commands): ReturnType<typeof programNames> {
    if (input === undefined) return programNames(command);
    const name = input === this.#pipedPath ? PIPED : input.replace(/^(?=[^/]*$)/, './');
    return [...programNames(command), { name, follows: false }];
  }

  #find(name: string): Found | undefined {
    if (name === PIPED) return this.#pipedPath ? fileAt(this.#pipedPath) : undefined;
    const paths = name.includes('/')
      ? [name.replace(/^~(?=\/)/, homedir)]
      : (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name));
    const found = paths.reduce<Found | undefined>((first, path) => first ?? fileAt(path), undefined);
    return found && process.env.SLURM_JOB_ID && SYSTEM_FOLDER.test(found.path) ? undefined : found;
  }

  #digestOf(found: Found): string {
    const key = `${found.path} ${found.stamp}`;
    const digest = this.#digests.get(key) ?? digestOf(found);
    this.#digests.set(key, digest);
    return digest;
  }
}
