// --retry-failed makes the journal forget what failed. Resuming then measures those points like any that are missing.
import { readFileSync } from 'node:fs';
import type { Result } from '../../result/result.js';
import type { Shard } from '../../space/shard.js';
import { randomSeed } from '../../stats/shuffle.js';
import { writeAtomic } from '../files/write-atomic.js';
import type { JournalContents, JournalEntry, JournalHeader } from './journal.js';
import { resumeJournal } from './resume.js';
import type { Sweep } from './sweep.js';

/** What is read of a note: the point that it is work towards, and whether that work failed. */
type Note = { index?: number; run?: { status?: string } } | null;

/** Whether any point of a result failed. */
export function hasFailures({ points }: Pick<Result, 'points'>): boolean {
  return points.some(({ status }) => status !== 'ok');
}

function failedIndexes({ points, notes }: JournalContents): Set<number | undefined> {
  const statuses = new Map<number | undefined, string>();
  for (const note of notes as Note[]) if (note?.run?.status) statuses.set(note.index, note.run.status);
  for (const { index, status } of points) statuses.set(index, status);
  return new Set([...statuses].flatMap(([index, status]) => (status === 'ok' ? [] : [index])));
}

/** Rewrites a journal without its failed points and all the work towards them. Returns how many there were. */
async function forgetFailures(path: string, contents: JournalContents): Promise<number> {
  const failed = failedIndexes(contents);
  if (failed.size === 0) return 0;
  const bytes = readFileSync(path);
  function* keptLines(): Generator<string> {
    for (let start = 0, end = 0; start < contents.bytes; start = end) {
      end = bytes.indexOf(10, start) + 1;
      const line = bytes.toString('utf8', start, end);
      const { point, note }: { point?: Note; note?: Note } = JSON.parse(line.trim());
      const work = point ?? note;
      if (!work || !failed.has(work.index)) yield line;
    }
  }
  await writeAtomic(path, keptLines());
  return failed.size;
}

/** Writes the journal that a finished result came from, which was removed when that was saved. */
function restoreJournal(path: string, header: JournalHeader, result: Result): Promise<void> {
  const entries: JournalEntry[] = [
    { sources: result.sweep?.sources ?? {} },
    ...result.environments.map((environment, slot) => ({ slot, environment })),
    ...result.points.map((point) => ({ point })),
  ];
  function* lines(): Generator<string> {
    for (const entry of [header, ...entries]) yield `${JSON.stringify(entry)}\n`;
  }
  return writeAtomic(path, lines());
}

/** Leaves a sweep's failed points unmeasured in its journal. `finished` is the saved result, where no journal is left. */
export async function reopenFailures(
  path: string,
  sweep: Sweep,
  shard: Shard | undefined,
  finished: Result | null,
): Promise<void> {
  const seed = finished?.environments[0]?.seed ?? randomSeed();
  const { identity, settings } = sweep;
  const header: JournalHeader = { journal: 'sweepbench', version: 1, identity, settings, shard, seed };
  if (finished) await restoreJournal(path, header, finished);
  const contents = resumeJournal(path, header, sweep);
  const count = contents ? await forgetFailures(path, contents) : 0;
  if (count > 0) process.stderr.write(`Measuring ${count} failed point${count === 1 ? '' : 's'} again.\n`);
}
