import { renameSync, rmSync } from 'node:fs';
import { digestOf } from '../sweep/digest.js';
import { journalMismatch } from '../sweep/resume.js';
import type { Sweep } from '../sweep/sweep.js';
import { UsageError } from '../usage-error.js';
import type { ClusterJob } from './job.js';
import { createLedger, type Ledger, readLedger } from './ledger.js';
import { shardCountOf } from './split.js';
import { askedClusters } from './user-arguments.js';
import { tasksOf } from './wait.js';

/** What a ledger must match to be resumed. Plain `-a` arguments may change, such as a time limit that was too short. */
export function ledgerIdentity({ identity }: Sweep, variants: string[]): Ledger['identity'] {
  return variants.length > 1 ? { ...identity, 'sets in -a': digestOf(variants) } : identity;
}

/** The ledger of a sweep that starts now. */
export function freshLedger(job: ClusterJob, sweep: Sweep, shards?: number): Ledger {
  const count = shardCountOf(sweep.combinations, job.variants.length, shards);
  return {
    ...createLedger(ledgerIdentity(sweep, job.variants), count),
    settings: sweep.settings,
    sources: sweep.sources?.fresh(),
  };
}

/** The error for earlier work that is not this sweep's. */
export function cannotResume(job: ClusterJob, mismatch: string): UsageError {
  return new UsageError(`cannot resume from ${job.folder}: ${mismatch}. Run without --resume to start afresh`);
}

/** The ledger to go on with, or else a fresh one, with an earlier run's files moved out of its way. */
export async function openLedger(job: ClusterJob, sweep: Sweep, resume?: boolean, shards?: number): Promise<Ledger> {
  const fresh = freshLedger(job, sweep, shards);
  const earlier = readLedger(job.folder);
  if (!earlier) return fresh;
  // The first release kept no clusters. The same command asks for the same ones again.
  for (const submission of earlier.submissions)
    submission.clusters ??= askedClusters(job.variants[submission.variant] ?? '');
  if (resume) {
    const resplit = shards && shards !== earlier.shardCount ? `it was split into ${earlier.shardCount} shards` : null;
    const mismatch = journalMismatch(earlier, fresh) ?? resplit;
    if (mismatch) throw cannotResume(job, mismatch);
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
