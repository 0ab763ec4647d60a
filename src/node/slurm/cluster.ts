import type { Result } from '../../result/result.js';
import type { Shard } from '../../space/shard.js';
import { quoted } from '../exec/quote.js';
import { lock } from '../files/lock.js';
import { hasFailures } from '../sweep/retry.js';
import type { Sweep } from '../sweep/sweep.js';
import { describeMissing, gatherParts, joinParts, type Part } from './gather.js';
import { batchScript, type ClusterJob, sbatchArguments } from './job.js';
import type { Ledger } from './ledger.js';
import { freshLedger, openLedger } from './open-ledger.js';
import { assertFilesAsSubmitted, describeStale, setStaleAside } from './stale.js';
import { planSubmissions, submitAll } from './submit.js';
import { cancelTasks, tasksOf, waitForTasks } from './wait.js';

/** How to run a sweep on a cluster. */
export interface ClusterOptions {
  shards?: number;
  resume?: boolean;
  retryFailed?: boolean;
  wait: boolean;
  delayMs: number;
  showProgress: boolean;
  signal: AbortSignal;
  /** Whether the abort is one that leaves the jobs running. */
  keepsJobs(): boolean;
}

const GO_ON = 'the jobs go on, and the same command with --resume gathers them.';

/** A sweep's identity and size, found through a shard so thin that it has one combination at most. */
export function outline<Opened extends Sweep>(open: (shard: Shard) => Promise<Opened>): Promise<Opened> {
  return open({ index: 1, count: Number.MAX_SAFE_INTEGER });
}

/** What `--dry-run` shows: each sbatch command, with its script. */
export async function describeSubmissions(job: ClusterJob, sweep: Sweep, shards?: number): Promise<string> {
  const ledger = freshLedger(job, sweep, shards);
  const all = job.variants.flatMap((_, variant) =>
    Array.from({ length: ledger.shardCount }, (_, i): [number, number] => [variant, i + 1]),
  );
  return (await planSubmissions(job, ledger, all))
    .map((submission, i) => {
      const script = batchScript(job, submission, ledger.shardCount).trimEnd().replace(/^/gm, '    ');
      const after = job.maxRunning && i > 0 ? [{ jobId: 'EARLIER_JOBS' }] : [];
      return `sbatch ${sbatchArguments(job, submission, after).map(quoted).join(' ')}\n${script}\n`;
    })
    .join('');
}

/** The shards that have a live task, each as its variant and its index. */
async function queuedShards(ledger: Ledger): Promise<Set<string>> {
  const byName = new Map(ledger.submissions.map((submission) => [submission.name, submission]));
  const tasks = await tasksOf(ledger);
  return new Set(
    tasks.map(({ name, arrayIndex }) => `${byName.get(name)?.variant} ${byName.get(name)?.shards[arrayIndex]}`),
  );
}

/** Submits what is neither finished nor queued, waits, and joins the shards. Null where the jobs are left running. */
export async function runOnCluster(job: ClusterJob, sweep: Sweep, options: ClusterOptions): Promise<Result | null> {
  const { signal } = options;
  // Beside the folder and not in it, as a fresh start renames the folder.
  await lock(`${job.folder}.lock`, job.folder);
  const ledger = await openLedger(job, sweep, options.resume, options.shards);

  // The queue first: a task that ends in between then counts as queued, and never as lost.
  const queued = await queuedShards(ledger);
  const isQueued = ({ variant, shard }: Part): boolean => queued.has(`${variant} ${shard.index}`);
  let parts = await gatherParts(job, sweep, ledger.shardCount);
  assertFilesAsSubmitted(job, sweep, ledger, parts);
  // A shard whose failures an earlier command is retrying still has its old result.
  const isRetried = (part: Part): boolean => hasFailures(part.result) && (options.retryFailed || isQueued(part));
  const open = parts.filter((part) => !part.result.complete || isRetried(part));
  if (open.length > 0) {
    const wanted = open.filter((part) => !isQueued(part));
    setStaleAside(job, wanted);
    const tasks = wanted.map(({ variant, shard }): [number, number] => [variant, shard.index]);
    await submitAll(job, ledger, await planSubmissions(job, ledger, tasks), options.delayMs, signal);
    if (!options.wait && !signal.aborted) {
      const finished = `${parts.length - open.length} of ${parts.length} shards are finished.`;
      process.stderr.write(`${finished} The same command with --resume gathers them.\n`);
      return null;
    }
    // Now, while there is a terminal to say it on.
    if (!signal.aborted) process.stderr.write(`Ctrl-C cancels the jobs. If the terminal closes, ${GO_ON}\n`);
    await waitForTasks(ledger, parts.length, options.showProgress, signal);
    if (options.keepsJobs()) {
      process.stderr.write(`The terminal is gone, but ${GO_ON}\n`);
      return null;
    }
    if (signal.aborted) await cancelTasks(ledger);
    parts = await gatherParts(job, sweep, ledger.shardCount);
  }
  const endedEarly = signal.aborted ? [] : parts.filter(({ result, stale }) => !result.complete && !stale);
  const stale = describeStale(parts).map((line) => `${line} That work is left out; undo the change before resuming.`);
  const lost = [...stale, ...(await describeMissing(job, endedEarly))];
  if (lost.length > 0) process.stderr.write(`${lost.join('\n')}\nThe tasks' logs are in ${job.folder}\n`);
  return joinParts(job, parts);
}
