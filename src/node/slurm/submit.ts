import { setTimeout as sleep } from 'node:timers/promises';
import { groupBy } from '../../result/group.js';
import { writeAtomic } from '../files/write-atomic.js';
import { sbatch } from './commands.js';
import { batchScript, type ClusterJob, sbatchArguments, scriptPathOf } from './job.js';
import { type Ledger, type Submission, writeLedger } from './ledger.js';

/** Deals shards into arrays of at most `arraySize`, named after those that the ledger already has. */
export function planSubmissions(
  ledger: Ledger,
  wanted: [variant: number, shard: number][],
  arraySize: number,
): Submission[] {
  const submissions: Submission[] = [];
  for (const group of groupBy(wanted, ([variant]) => variant)) {
    for (let first = 0; first < group.length; first += arraySize) {
      submissions.push({
        name: `${ledger.prefix}-${ledger.submissions.length + submissions.length + 1}`,
        variant: group[0][0],
        shards: group.slice(first, first + arraySize).map(([, shard]) => shard),
      });
    }
  }
  return submissions;
}

/** Submits arrays one after another, `delayMs` apart, until they are all in or the signal aborts. */
export async function submitAll(
  job: ClusterJob,
  ledger: Ledger,
  submissions: Submission[],
  delayMs: number,
  signal: AbortSignal,
): Promise<void> {
  for (const [i, submission] of submissions.entries()) {
    if (i > 0) await sleep(delayMs, null, { signal }).catch(() => {});
    if (signal.aborted) return;
    const args = sbatchArguments(job, submission);
    await writeAtomic(scriptPathOf(job, submission), batchScript(job, submission, ledger.shardCount));
    ledger.submissions.push(submission);
    await writeLedger(job.folder, ledger);
    const id = await sbatch(args).catch((error) => {
      // Ctrl-C reaches sbatch too. Whether or not its job got in, the ledger has the name to cancel it by.
      if (signal.aborted) return null;
      if (i > 0) process.stderr.write('The arrays before this one stay queued; --resume submits the rest.\n');
      throw error;
    });
    const tasks = submission.shards.length;
    if (id) process.stderr.write(`Submitted job ${id}: ${tasks} task${tasks === 1 ? '' : 's'}\n`);
  }
}
