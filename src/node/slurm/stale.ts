// A task reads the files as they are when it starts. One that started while a file was edited measured another sweep.
import { existsSync, renameSync } from 'node:fs';
import { printable } from '../../report/text/printable.js';
import { fileError } from '../files/file-error.js';
import { sourcesMismatch } from '../sweep/resume.js';
import type { Sweep } from '../sweep/sweep.js';
import { filesOf, type Part } from './gather.js';
import type { ClusterJob } from './job.js';
import type { Ledger } from './ledger.js';
import { cannotResume } from './open-ledger.js';

/** Refuses to go on where shards are of the files that were submitted, and it is the files that have changed since. */
export function assertFilesAsSubmitted(job: ClusterJob, sweep: Sweep, { sources = {} }: Ledger, parts: Part[]): void {
  for (const { stale } of parts) {
    const submitted = Object.entries(stale?.sources ?? {}).filter(([name, digest]) => sources[name] === digest);
    const mismatch = sourcesMismatch(sweep, Object.fromEntries(submitted));
    if (mismatch) throw cannotResume(job, mismatch);
  }
}

/** Says which shards were measured from other files; nothing where none was. */
export function describeStale(parts: Part[]): string[] {
  const stale = parts.filter((part) => part.stale);
  if (stale.length === 0) return [];
  const indexes = [...new Set(stale.map(({ shard }) => shard.index))];
  const subject = indexes.length > 1 ? `Shards ${indexes.join(', ')} were` : `Shard ${indexes[0]} was`;
  const file = stale[0].stale?.changed ?? 'a file';
  return [printable(`${subject} measured from a different definition: ${file} changed after the sweep was submitted.`)];
}

/** Moves the work of stale shards out of the way, so that their next tasks start afresh. */
export function setStaleAside(job: ClusterJob, parts: Part[]): void {
  for (const line of describeStale(parts))
    process.stderr.write(`${line} That work is renamed to *.old, and measured again.\n`);
  for (const part of parts.filter(({ stale }) => stale)) {
    for (const path of filesOf(job, part.variant, part.shard).filter((file) => existsSync(file))) {
      try {
        renameSync(path, `${path}.old`);
      } catch (error) {
        throw fileError('write', `${path}.old`, error);
      }
    }
  }
}
