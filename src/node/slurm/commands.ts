import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { groupBy } from '../../result/group.js';
import { UsageError } from '../usage-error.js';

/** Slurm's own default, for a cluster that will not say. */
const DEFAULT_MAX_ARRAY_SIZE = 1001;

/** The states that a task never leaves. In any other it may still write. */
const ENDED = /^(BOOT_FAIL|CANCELLED|COMPLETED|DEADLINE|FAILED|NODE_FAIL|OUT_OF_MEMORY|PREEMPTED|REVOKED|TIMEOUT)/;

/** A user's settings that would hide our jobs from squeue and scancel, or make sbatch block. */
const INTERFERING = /^(SQUEUE_|SCANCEL_|SBATCH_WAIT$)/;

/** One task of a job array that is pending, running or ending. */
export interface QueuedTask {
  name: string;
  jobId: string;
  arrayIndex: number;
  /** Undefined for the local one. */
  cluster?: string;
}

/** The arguments that send a command to a cluster. */
function on(cluster?: string): string[] {
  return cluster ? [`--clusters=${cluster}`] : [];
}

async function slurm(program: string, args: string[]): Promise<{ stdout: string; stderr: string }> {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !INTERFERING.test(name)));
  // Only sbatch chooses a cluster. The others are told where the job went.
  if (program !== 'sbatch') delete env.SLURM_CLUSTERS;
  try {
    return await promisify(execFile)(program, args, { env, maxBuffer: 1e9 });
  } catch (cause) {
    const { code, stderr, message } = cause as NodeJS.ErrnoException & { stderr?: string };
    if (code === 'ENOENT')
      throw new UsageError(`${program} is not on PATH: --backend slurm runs on a cluster's login node`);
    throw new UsageError(`${program} failed:\n${stderr?.trim() || message}`, { cause });
  }
}

/** Submits a job, and returns its id and any cluster that sbatch names. A refusal is a `UsageError` in sbatch's words. */
export async function sbatch(args: string[]): Promise<{ jobId: string; cluster?: string }> {
  const { stdout, stderr } = await slurm('sbatch', args);
  process.stderr.write(stderr);
  const [, jobId, cluster] = /^(\d+)(?:;(\S+)?.*)?$/m.exec(stdout) ?? [];
  if (!jobId) throw new UsageError(`sbatch submitted no job${stdout && `: ${stdout.trim()}`}`);
  return { jobId, cluster };
}

/** The most tasks that a cluster takes in one array. */
export async function maxArraySize(cluster?: string): Promise<number> {
  const { stdout } = await slurm('scontrol', [...on(cluster), 'show', 'config']).catch(() => ({ stdout: '' }));
  const size = Number(/^MaxArraySize\s*=\s*(\d+)/m.exec(stdout)?.[1] ?? DEFAULT_MAX_ARRAY_SIZE);
  if (size === 0) throw new UsageError('this cluster has job arrays turned off (MaxArraySize is 0)');
  return Math.min(size, Number(/\bmax_array_tasks=(\d+)/.exec(stdout)?.[1] ?? size));
}

/** The live tasks of the jobs with these names. Asking by name works for jobs that Slurm has since forgotten. */
export async function queuedTasks(names: string[], cluster?: string): Promise<QueuedTask[]> {
  const args = ['--noheader', '--all', '--array', '--states=all', `--name=${names.join()}`, '--format=%T %j %F %K'];
  const { stdout } = await slurm('squeue', [...on(cluster), ...args]);
  return stdout
    .split('\n')
    .map((line) => line.trim().split(/\s+/))
    .filter(([state, name]) => names.includes(name) && !ENDED.test(state))
    .map(([, name, jobId, arrayIndex]) => ({ name, jobId, arrayIndex: Number(arrayIndex), cluster }));
}

/** Cancels the jobs that these tasks belong to. Each cluster numbers its own, so the name must match too. */
export async function cancel(tasks: QueuedTask[]): Promise<void> {
  for (const [{ name, jobId, cluster }] of groupBy(tasks, (task) => `${task.cluster} ${task.jobId}`)) {
    await slurm('scancel', [...on(cluster), '--quiet', `--name=${name}`, jobId]);
  }
}
