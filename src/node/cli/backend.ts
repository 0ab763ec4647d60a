import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { MAX_SHARDS } from '../../result/limits.js';
import { parseNumber } from '../../space/axis-spec.js';
import type { ListDelimiters } from '../exec/list.js';
import { expandSets } from '../exec/pattern.js';
import { BOOKKEEPING_PREFIX } from '../files/run-index.js';
import { describeSubmissions, runOnCluster } from '../slurm/cluster.js';
import type { ClusterJob } from '../slurm/job.js';
import { refuseOwnFlags } from '../slurm/user-arguments.js';
import type { Sweep } from '../sweep/sweep.js';
import { UsageError } from '../usage-error.js';
import { INTERRUPTED, isHangUp } from './interrupt.js';
import { type MeasuringFlags, wholeNumber } from './options.js';
import { saveAndPrint, statusOf } from './output.js';

/** The flags that choose where a sweep runs. */
export interface BackendFlags extends MeasuringFlags {
  backend: 'shell' | 'slurm';
  backendArgs?: string;
  jobSubmissionDelay?: number;
  shards?: number;
  maxRunning?: number;
  wait: boolean;
}

const SLURM_ONLY = ['backend-args', 'job-submission-delay', 'shards', 'max-running', 'no-wait'];

/** Flags that concern the submitting command, and do not go on to the tasks. */
const NOT_FOR_TASKS = [...SLURM_ONLY, 'backend', 'save', 'format', 'resume', 'dry-run', 'output-dir', 'sweep-dir'];

/** The flags of the command that is running, as they were typed. */
const typed: [name: string, value?: string][] = [];

function seconds(text: string): number {
  const value = parseNumber(text) ?? Number.NaN;
  if (value >= 0) return value;
  throw new InvalidArgumentError('It must be a number of seconds, 0 or more.');
}

/** Adds the flags of `BackendFlags`. Call it last: it also notes every flag before it, to pass on to the tasks. */
export function withBackendOptions(command: Command): Command {
  command
    .addOption(
      new Option('-b, --backend <name>', 'run here, or on a cluster').choices(['shell', 'slurm']).default('shell'),
    )
    .option('-a, --backend-args <text>', 'arguments for sbatch; sets in them are swept')
    .option('-t, --job-submission-delay <seconds>', 'wait this long between two job arrays', seconds)
    .option('--shards <count>', 'how many tasks to split the sweep into', wholeNumber(1))
    .option('--max-running <count>', 'how many tasks may run at once', wholeNumber(1))
    .option('--no-wait', 'return once the jobs are submitted; --resume gathers them later');
  for (const option of command.options)
    command.on(`option:${option.name()}`, (value) => typed.push([option.name(), value]));
  return command;
}

/** Whether the sweep goes to Slurm. Refuses flags that do not suit the back end. */
export function usesSlurm({ backend, shard }: BackendFlags): boolean {
  const [misplaced] = typed.find(([name]) => SLURM_ONLY.includes(name)) ?? [];
  if (backend !== 'slurm' && misplaced) throw new UsageError(`--${misplaced} needs --backend slurm`);
  if (backend === 'slurm' && shard)
    throw new UsageError('--backend slurm runs every shard: use --shards N in place of --shard');
  return backend === 'slurm';
}

/** The typed flags that a task needs too. */
export function taskFlags(): string[] {
  const kept = typed.filter(([name]) => !NOT_FOR_TASKS.includes(name));
  return kept.map(([name, value]) => (value === undefined ? `--${name}` : `--${name}=${value}`));
}

/** The texts that `-a` expands to. */
export function variantsOf({ backendArgs = '' }: BackendFlags, delimiters?: ListDelimiters): string[] {
  const variants = backendArgs.trim() ? expandSets(backendArgs, delimiters, MAX_SHARDS) : [''];
  if (variants.length === 0) throw new UsageError('a set in -a is empty, so nothing would be submitted');
  for (const text of variants) refuseOwnFlags(text);
  return variants;
}

/** Where a cluster run keeps its files: within an output folder, else beside the first saved file, else here. */
export function clusterFolder({ save }: BackendFlags, outputFolder?: string): string {
  return save && !outputFolder
    ? resolve(`${save[0]}.slurm`)
    : resolve(outputFolder ?? '.', `${BOOKKEEPING_PREFIX}slurm`);
}

/** Runs a sweep on the cluster, saves and prints what came of it, and returns the exit status. */
export async function measureOnSlurm(
  described: ClusterJob,
  sweep: Sweep,
  flags: BackendFlags,
  signal: AbortSignal,
): Promise<number> {
  const { shards, resume, retryFailed, wait, progressBar: showProgress, jobSubmissionDelay = 0 } = flags;
  const job = { ...described, maxRunning: flags.maxRunning };
  if (flags.dryRun) {
    process.stdout.write(await describeSubmissions(job, sweep, shards));
    return 0;
  }
  const result = await runOnCluster(job, sweep, {
    shards,
    resume,
    retryFailed,
    keepsJobs: () => isHangUp(signal),
    wait,
    showProgress,
    signal,
    delayMs: jobSubmissionDelay * 1000,
  });
  if (!result) return signal.aborted ? INTERRUPTED : 0;
  // An earlier file is worth more than an empty result.
  if (result.complete || result.points.length > 0 || !flags.save?.some((path) => existsSync(path)))
    await saveAndPrint(result, flags);
  if (result.complete) return statusOf(result);
  process.stderr.write('The same command with --resume measures what is missing.\n');
  return signal.aborted ? INTERRUPTED : 1;
}
