import { setTimeout as sleep } from 'node:timers/promises';
import { groupBy } from '../../result/group.js';
import { writeAtomic } from '../files/write-atomic.js';
import { maxArraySize, queuedTasks, sbatch } from './commands.js';
import { batchScript, type ClusterJob, sbatchArguments, scriptPathOf } from './job.js';
import { type Ledger, type Submission, writeLedger } from './ledger.js';
import { askedClusters } from './user-arguments.js';
import { tasksOf } from './wait.js';

/** The most tasks that all of these clusters take in one array. Each is asked once. */
async function arraySizeOf(clusters: string[], known: Map<string | undefined, number>): Promise<number> {
  let least = Infinity;
  for (const cluster of clusters.length > 0 ? clusters : [undefined]) {
    const size = known.get(cluster) ?? (await maxArraySize(cluster));
    known.set(cluster, size);
    least = Math.min(least, size);
  }
  return least;
}

/** Deals shards into arrays that fit their cluster, named after those that the ledger already has. */
export async function planSubmissions(
  job: ClusterJob,
  ledger: Ledger,
  wanted: [variant: number, shard: number][],
): Promise<Submission[]> {
  const submissions: Submission[] = [];
  const sizes = new Map<string | undefined, number>();
  for (const group of groupBy(wanted, ([variant]) => variant)) {
    const [[variant]] = group;
    const clusters = askedClusters(job.variants[variant]);
    const arraySize = await arraySizeOf(clusters, sizes);
    for (let first = 0; first < group.length; first += arraySize) {
      submissions.push({
        name: `${ledger.prefix}-${ledger.submissions.length + submissions.length + 1}`,
        variant,
        shards: group.slice(first, first + arraySize).map(([, shard]) => shard),
        clusters,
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
    // Slurm limits the tasks of each array by itself, so under a limit the arrays take turns.
    const args = sbatchArguments(job, submission, job.maxRunning ? await tasksOf(ledger) : []);
    await writeAtomic(scriptPathOf(job, submission), batchScript(job, submission, ledger.shardCount));
    ledger.submissions.push(submission);
    await writeLedger(job.folder, ledger);
    const submitted = await sbatch(args).catch(async (error) => {
      // Ctrl-C reaches sbatch too. Whether or not its job got in, the ledger has the name to cancel it by.
      if (signal.aborted) return null;
      await forgetUnknownClusters(job, ledger, submission);
      if (i > 0) process.stderr.write('The arrays before this one stay queued; --resume submits the rest.\n');
      throw error;
    });
    if (!submitted) return;
    const { jobId, cluster } = submitted;
    if (cluster) {
      submission.clusters = [cluster];
      await writeLedger(job.folder, ledger);
    }
    const tasks = `${submission.shards.length} task${submission.shards.length === 1 ? '' : 's'}`;
    process.stderr.write(`Submitted job ${jobId}${cluster ? ` to ${cluster}` : ''}: ${tasks}\n`);
  }
}

/** A mistyped cluster that stayed in the ledger would fail every later look at the queue. */
async function forgetUnknownClusters(job: ClusterJob, ledger: Ledger, submission: Submission): Promise<void> {
  const known: string[] = [];
  for (const cluster of submission.clusters ?? []) {
    if (await queuedTasks([submission.name], cluster).catch(() => null)) known.push(cluster);
  }
  submission.clusters = known;
  await writeLedger(job.folder, ledger);
}
