import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Shard } from '../../space/shard.js';
import { quoted } from '../exec/quote.js';
import type { OpenSweep } from '../sweep/sweep.js';
import { UsageError } from '../usage-error.js';
import type { Submission } from './ledger.js';

/** A sweep to run on a cluster. */
export interface ClusterJob {
  open: OpenSweep;
  /** The folder on the shared file system for the ledger, scripts, logs and shards' results. */
  folder: string;
  /** The texts that `-a` expands to. The whole sweep runs under each. */
  variants: string[];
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

/** Splits `-a` into arguments as a shell would, with quotes and backslashes, but expands nothing. */
function splitWords(text: string): string[] {
  const word = /(?:[^\s'"\\]|\\.|'[^']*'|"(?:[^"\\]|\\.)*")+/gs;
  if (text.replace(word, '').trim()) throw new UsageError(`-a has a quote that is not closed: ${text}`);
  const unquote = (_: string, escaped?: string, single?: string, double?: string): string =>
    escaped ?? single ?? (double as string).replace(/\\(["\\])/g, '$1');
  return (text.match(word) ?? []).map((found) => found.replace(/\\(.)|'([^']*)'|"((?:[^"\\]|\\.)*)"/gs, unquote));
}

/** The path of a submission's batch script. */
export function scriptPathOf(job: ClusterJob, { name }: Submission): string {
  return join(job.folder, `${name}.sh`);
}

/** The arguments of sbatch. Ours come last, so that they hold whatever the user's say. */
export function sbatchArguments(job: ClusterJob, submission: Submission): string[] {
  return [
    ...splitWords(job.variants[submission.variant]),
    '--parsable',
    `--job-name=${submission.name}`,
    `--array=0-${submission.shards.length - 1}`,
    `--output=${join(job.folder.replaceAll('%', '%%'), '%x-%a.log')}`,
    scriptPathOf(job, submission),
  ];
}

/** The batch script: each task runs this same command on its shard, and goes on from its journal if it has one. */
export function batchScript(job: ClusterJob, { variant, shards }: Submission, shardCount: number): string {
  const cli = join(dirname(fileURLToPath(import.meta.url)), 'cli.js');
  const [before, after] = resultPathOf(job, variant, '\0').split('\0').map(quoted);
  const command = [cli, ...job.taskArguments(variant), '--resume'].map(quoted).join(' ');
  return `#!/bin/sh
cd ${quoted(process.cwd())} || exit
set -- ${shards.join(' ')}
shift "$SLURM_ARRAY_TASK_ID"
node=${quoted(process.execPath)}
[ -x "$node" ] || node=node
exec "$node" ${command} --shard "$1/${shardCount}" --save ${before}"$1"${after} -- ${job.operands.map(quoted).join(' ')}
`;
}
