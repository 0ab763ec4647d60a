import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Shard } from '../../space/shard.js';
import { quoted } from '../exec/quote.js';
import { findExecutable } from '../load/find/runtimes.js';
import type { OpenSweep } from '../sweep/sweep.js';
import type { QueuedTask } from './commands.js';
import type { Submission } from './ledger.js';
import { askedDependency, splitWords } from './user-arguments.js';

/** A sweep to run on a cluster. */
export interface ClusterJob {
  open: OpenSweep;
  /** The folder on the shared file system for the ledger, scripts, logs and shards' results. */
  folder: string;
  /** The texts that `-a` expands to. The whole sweep runs under each. */
  variants: string[];
  /** How many tasks may run at once. */
  maxRunning?: number;
  /** The subcommand and its flags for a task; the shard, where to save it, and the operands follow. */
  taskArguments(variant: number): string[];
  operands: string[];
  /** Where a task keeps its journal, if not beside its result. */
  journalOf?(variant: number, shard: Shard): string;
}

/** Where a task saves its shard. */
export function resultPathOf(job: ClusterJob, variant: number, shard: number | string): string {
  return join(job.folder, `shard-${variant + 1}-${shard}.json`);
}

/** The path of a submission's batch script. */
export function scriptPathOf(job: ClusterJob, { name }: Submission): string {
  return join(job.folder, `${name}.sh`);
}

/** Jobs that must end before another starts. */
export type Predecessors = Pick<QueuedTask, 'jobId' | 'cluster'>[];

/** A job can wait only for those on its own cluster, so where sbatch has a choice, it is sent to theirs. */
function waitingArguments(text: string, { clusters = [] }: Submission, after: Predecessors): string[] {
  const reachable = after.filter(({ cluster }) => !cluster || clusters.includes(cluster) || clusters.includes('all'));
  const cluster = reachable.at(-1)?.cluster;
  const ids = new Set(reachable.filter((task) => task.cluster === cluster).map(({ jobId }) => jobId));
  if (ids.size === 0) return [];
  const conditions = [askedDependency(text), `afterany:${[...ids].join(':')}`].filter(Boolean);
  return [`--dependency=${conditions.join()}`, ...(cluster ? [`--clusters=${cluster}`] : [])];
}

/** The arguments of sbatch. Ours come last, so that they hold whatever the environment says. */
export function sbatchArguments(job: ClusterJob, submission: Submission, after: Predecessors): string[] {
  const text = job.variants[submission.variant];
  return [
    ...splitWords(text),
    ...waitingArguments(text, submission, after),
    '--parsable',
    `--job-name=${submission.name}`,
    `--array=0-${submission.shards.length - 1}${job.maxRunning ? `%${job.maxRunning}` : ''}`,
    `--output=${join(job.folder.replaceAll('%', '%%'), '%x-%a.log')}`,
    scriptPathOf(job, submission),
  ];
}

/** The batch script: each task runs this same command on its shard, and goes on from its journal if it has one. */
export function batchScript(job: ClusterJob, { variant, shards }: Submission, shardCount: number): string {
  const cli = join(dirname(fileURLToPath(import.meta.url)), 'cli.js');
  const [before, after] = resultPathOf(job, variant, '\0').split('\0').map(quoted);
  const command = [cli, ...job.taskArguments(variant), '--resume'].map(quoted).join(' ');
  // Where sh is dash, it would drop exported functions and variables such as app.mode.
  const shell = findExecutable(['bash']) ? '/usr/bin/env bash' : '/bin/sh';
  return `#!${shell}
cd ${quoted(process.cwd())} || exit
set -- ${shards.join(' ')}
shift "$SLURM_ARRAY_TASK_ID"
node=${quoted(process.execPath)}
[ -x "$node" ] || node=node
exec "$node" ${command} --shard "$1/${shardCount}" --save ${before}"$1"${after} -- ${job.operands.map(quoted).join(' ')}
`;
}
