import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Shard } from '../../space/shard.js';
import { fileError } from '../files/file-error.js';
import { BOOKKEEPING_PREFIX } from '../files/run-index.js';
import { readJournal } from '../sweep/journal.js';
import { journalMismatch, type SweepMark } from '../sweep/resume.js';
import { UsageError } from '../usage-error.js';

/** What tells the bookkeeping of shards apart, where they share a folder. */
export function shardSuffix(shard?: Shard): string {
  return shard ? `.${shard.index}-of-${shard.count}` : '';
}

/** The path of a shard's journal in a sweep's folder. */
export function journalIn(folder: string, shard?: Shard): string {
  return join(folder, `${BOOKKEEPING_PREFIX}journal${shardSuffix(shard)}`);
}

/** Creates the next numbered folder. Creating one succeeds for one process only, so no two sweeps get the same. */
export function createSweepFolder(parent: string, prefix: string): string {
  try {
    mkdirSync(parent, { recursive: true });
    for (let number = (numberedIn(parent, prefix)[0]?.number ?? -1) + 1; ; number++) {
      const folder = join(parent, `${prefix}${number}`);
      try {
        mkdirSync(folder);
        return folder;
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
      }
    }
  } catch (error) {
    throw fileError('write', parent, error);
  }
}

/** The newest folder that holds this sweep, by what `read` finds in each. Null where it finds nothing; refuses if all are others'. */
export function findSweepFolder(
  parent: string,
  prefix: string,
  wanted: SweepMark,
  read = (folder: string): SweepMark | null | undefined => readJournal(journalIn(folder, wanted.shard))?.header,
): string | null {
  let refusal: string | undefined;
  for (const { folder } of numberedIn(parent, prefix)) {
    const found = read(folder);
    if (!found) continue;
    const mismatch = journalMismatch(found, wanted);
    if (!mismatch) return folder;
    refusal ??= `cannot resume from ${folder}: ${mismatch}. Run without --resume to start afresh`;
  }
  if (refusal) throw new UsageError(refusal);
  return null;
}

/** The numbered folders, newest first. */
function numberedIn(parent: string, prefix: string): { folder: string; number: number }[] {
  try {
    return readdirSync(parent, { withFileTypes: true })
      .filter((entry) => !entry.isFile() && entry.name.startsWith(prefix))
      .filter(({ name }) => /^\d{1,15}$/.test(name.slice(prefix.length)))
      .map(({ name }) => ({ folder: join(parent, name), number: Number(name.slice(prefix.length)) }))
      .sort((a, b) => b.number - a.number);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return [];
    throw fileError('read', parent, error);
  }
}
