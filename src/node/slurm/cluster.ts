import { renameSync, rmSync } from 'node:fs';
import type { Result } from '../../result/result.js';
import { quoted } from '../exec/quote.js';
import { digestOf } from '../sweep/digest.js';
import { journalMismatch } from '../sweep/resume.js';
import type { OpenSweep, Sweep } from '../sweep/sweep.js';
import { UsageError } from '../usage-error.js';
import { maxArraySize } from './commands.js';
import { describeMissing, gatherParts, joinParts, type Part } from './gather.js';
import { batchScript, type ClusterJob, sbatchArguments } from './job.js';
import { createLedger, type Ledger, readLedger } from './ledger.js';
import { planSubmissions, submitAll } from './submit.js';
import { tasksOf, waitForTasks } from './wait.js';

/** How to run a sweep on a cluster. */
export interface ClusterOptions {
  shards?: number;
  resume?: boolean;
  wait: boolean;
  delayMs: number;
  showProgress: boolean;
  signal: AbortSignal;
}

/** Without `--shards`: enough to use a cluster without flooding it, and more where a shard would get too large. */
const USUAL_SHARDS = 16;
const MOST_COMBINATIONS_A_SHARD = 50_000;

/** A sweep's identity and size, found through a shard so thin that it has one combination at most. */
export function outline(open: OpenSweep): Promise<Sweep> {
  return open({ index: 1, count: Number.MAX_SAFE_INTEGER });
}

/** What a ledger must match to be resumed. Plain `-a` arguments may change, such as a time limit that was too short. */
export function ledgerIdentity({ identity }: Sweep, variants: string[]): Ledger['identity'] {
  return variants.length > 1 ? { ...identity, 'sets in -a': digestOf(variants) } : identity;
}

function freshLedger(job: ClusterJob, sweep: Sweep, shards?: number): Ledger {
  const usual = Math.max(
    Math.min(sweep.combinations, USUAL_SHARDS),
    Math.ceil(sweep.combinations / MOST_COMBINATIONS_A_SHARD),
  );
  return createLedger(ledgerIdentity(sweep, job.variants), shards ?? usual);
}

/** What `--dry-run` shows: each sbatch command, with its script. */
export async function describeSubmissions(job: ClusterJob, sweep: Sweep, shards?: number): Promise<string> {
  const ledger = freshLedger(job, sweep, shards);
  const all = job.variants.flatMap((_, variant) =>
    Array.from({ length: ledger.shardCount }, (_, i): [number, number] => [variant, i + 1]),
  );
  return planSubmissions(ledger, all, await maxArraySize())
    .map((submission) => {
      const script = batchScript(job, submission, ledger.shardCount).trimEnd().replace(/^/gm, '    ');
      return `sbatch ${sbatchArguments(job, submission).map(quoted).join(' ')}\n${script}\n`;
    })
    .join('');
}

async function openLedger(job: ClusterJob, sweep: Sweep, { resume, shards }: ClusterOptions): Promise<Ledger> {
  const fresh = freshLedger(job, sweep, shards);
  const earlier = readLedger(job.folder);
  if (!earlier) return fresh;
  if (resume) {
    const resplit = shards && shards !== earlier.shardCount ? `it was split into ${earlier.shardCount} shards` : null;
    const mismatch = journalMismatch(earlier, fresh) ?? resplit;
    if (mismatch)
      throw new UsageError(`cannot resume from ${job.folder}: ${mismatch}. Run without --resume to start afresh`);
    return earlier;
  }
  const [queued] = await tasksOf(earlier);
  if (queued)
    throw new UsageError(
      `job ${queued.jobId} is still writing to ${job.folder}: add --resume to wait for it, or cancel it`,
    );
  rmSync(`${job.folder}.old`, { recursive: true, force: true });
  renameSync(job.folder, `${job.folder}.old`);
  process.stderr.write(`Starting afresh. The earlier run's files are now in ${job.folder}.old\n`);
  return fresh;
}

/** Submits what is neither finished nor queued, waits, and joins the shards. Null where it was not to wait for them. */
export async function runOnCluster(job: ClusterJob, sweep: Sweep, options: ClusterOptions): Promise<Result | null> {
  const { signal } = options;
  const ledger = await openLedger(job, sweep, options);
  const gather = (): Promise<Part[]> => gatherParts(job, sweep, ledger.shardCount);
  const unfinishedOf = (parts: Part[]): Part[] => parts.filter((part) => !part.result.complete);

  // The queue first: a task that ends in between then counts as queued, and never as lost.
  const byName = new Map(ledger.submissions.map((submission) => [submission.name, submission]));
  const queued = new Set(
    (await tasksOf(ledger)).map(
      ({ name, arrayIndex }) => `${byName.get(name)?.variant} ${byName.get(name)?.shards[arrayIndex]}`,
    ),
  );
  let parts = await gather();
  if (unfinishedOf(parts).length > 0) {
    const wanted = unfinishedOf(parts)
      .map(({ variant, shard }): [number, number] => [variant, shard.index])
      .filter((task) => !queued.has(task.join(' ')));
    await submitAll(job, ledger, planSubmissions(ledger, wanted, await maxArraySize()), options.delayMs, signal);
    if (!options.wait && !signal.aborted) {
      const finished = parts.length - unfinishedOf(parts).length;
      process.stderr.write(
        `${finished} of ${parts.length} shards are finished. The same command with --resume gathers them.\n`,
      );
      return null;
    }
    await waitForTasks(ledger, parts.length, options.showProgress, signal);
    parts = await gather();
  }
  const lost = signal.aborted ? [] : await describeMissing(job, unfinishedOf(parts));
  if (lost.length > 0) process.stderr.write(`${lost.join('\n')}\nThe tasks' logs are in ${job.folder}\n`);
  return joinParts(job, parts);
}
