import { existsSync, renameSync } from 'node:fs';
import type { Shard } from '../../space/shard.js';
import { fileError } from '../files/file-error.js';
import { UsageError } from '../usage-error.js';
import { type JournalContents, type JournalHeader, readJournal } from './journal.js';
import type { FileDigests, Sweep } from './sweep.js';

function describeShard(shard?: Shard): string {
  return shard ? `shard ${shard.index}/${shard.count}` : 'the whole sweep';
}

/** What says which sweep, and which shard of it, some work is from. */
export type SweepMark = Pick<JournalHeader, 'identity' | 'settings' | 'shard'>;

/** Why work that recorded its settings was done with others than these; null where it was not. */
export function settingsMismatch(found: SweepMark['settings'], wanted: SweepMark['settings'] = {}): string | null {
  const [name, was] = Object.entries(found ?? {}).find(([key, text]) => key in wanted && wanted[key] !== text) ?? [];
  return name ? `it was measured with other settings (${name} was ${was}, and is now ${wanted[name]})` : null;
}

/** Why earlier work is not this sweep's; null where it is. */
export function journalMismatch(found: SweepMark, wanted: SweepMark): string | null {
  const parts = new Set([...Object.keys(wanted.identity), ...Object.keys(found.identity)]);
  const changed = [...parts].filter((part) => found.identity[part] !== wanted.identity[part]);
  if (changed.length > 0) return `it is from a different definition (the ${changed.join(' and the ')} changed)`;
  const [was, is] = [found.shard, wanted.shard].map(describeShard);
  return was === is ? settingsMismatch(found.settings, wanted.settings) : `it is for ${was}, and this run is for ${is}`;
}

/** Why work that was done with some files is out of date; null where they are as they were. */
export function sourcesMismatch({ sources }: Sweep, recorded: FileDigests = {}): string | null {
  const [first, ...others] = sources?.changed(recorded) ?? [];
  const more = others.length > 0 ? ` and ${others.length} more` : '';
  return first
    ? `it is from a different definition (${sources?.subject ?? 'the source code'} changed: ${first}${more})`
    : null;
}

/** What an interrupted run of the same sweep left at a path. Refuses another sweep's journal. */
export function resumeJournal(path: string, wanted: JournalHeader, sweep: Sweep): JournalContents | null {
  const contents = readJournal(path);
  const mismatch = contents && (journalMismatch(contents.header, wanted) ?? sourcesMismatch(sweep, contents.sources));
  if (mismatch) throw new UsageError(`cannot resume from ${path}: ${mismatch}. Run without --resume to start afresh`);
  return contents;
}

function isEmpty(path: string): boolean {
  try {
    const contents = readJournal(path);
    return !contents || contents.points.length + contents.notes.length === 0;
  } catch {
    return false;
  }
}

/** Moves an earlier run's journal out of the way, in case `--resume` was only forgotten. Returns what to tell the user. */
export function setJournalAside(path: string): string | null {
  // One that holds no work must not take the place of an older one that does.
  if (!existsSync(path) || isEmpty(path)) return null;
  try {
    renameSync(path, `${path}.old`);
  } catch (error) {
    throw fileError('write', `${path}.old`, error);
  }
  return `Starting afresh. An interrupted run's journal is now ${path}.old; to go on with it, rename it back and add --resume.\n`;
}
