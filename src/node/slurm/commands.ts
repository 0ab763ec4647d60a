import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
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
}

async function slurm(program: string, args: string[]): Promise<{ stdout: string; stderr: string }> {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !INTERFERING.test(name)));
  try {
    return await promisify(execFile)(program, args, { env, maxBuffer: 1e9 });
  } catch (cause) {
    const { code, stderr, message } = cause as NodeJS.ErrnoException & { stderr?: string };
    if (code === 'ENOENT')
      throw new UsageError(`${program} is not on PATH: --backend slurm runs on a cluster's login node`);
    throw new UsageError(`${program} failed:\n${stderr?.trim() || message}`, { cause });
  }
}

/** Submits a job and returns its id. A refusal is a `UsageError` in sbatch's own words. */
export async function sbatch(args: string[]): Promise<string> {
  const { stdout, stderr } = await slurm('sbatch', args);
  process.stderr.write(stderr);
  const [, id] = /^(\d+)(;.*)?$/m.exec(stdout) ?? [];
  if (!id) throw new UsageError(`sbatch submitted no job${stdout && `: ${stdout.trim()}`}`);
  return id;
}

/** The most tasks that the cluster takes in one array. */
export async function maxArraySize(): Promise<number> {
  const { stdout } = await slurm('scontrol', ['show', 'config']).catch(() => ({ stdout: '' }));
  const size = Number(/^MaxArraySize\s*=\s*(\d+)/m.exec(stdout)?.[1] ?? DEFAULT_MAX_ARRAY_SIZE);
  if (size === 0) throw new UsageError('this cluster has job arrays turned off (MaxArraySize is 0)');
  return Math.min(size, Number(/\bmax_array_tasks=(\d+)/.exec(stdout)?.[1] ?? size));
}

/** The live tasks of the jobs with these names. Asking by name works for jobs that Slurm has since forgotten. */
export async function queuedTasks(names: string[]): Promise<QueuedTask[]> {
  if (names.length === 0) return [];
  const args = ['--noheader', '--all', '--array', '--states=all', `--name=${names.join()}`, '--format=%T %j %F %K'];
  const lines = (await slurm('squeue', args)).stdout.split('\n').map((line) => line.trim().split(/\s+/));
  return lines
    .filter(([state, name]) => names.includes(name) && !ENDED.test(state))
    .map(([, name, jobId, arrayIndex]) => ({ name, jobId, arrayIndex: Number(arrayIndex) }));
}

/** Cancels the jobs that these tasks belong to. */
export async function cancel(tasks: QueuedTask[]): Promise<void> {
  if (tasks.length > 0) await slurm('scancel', ['--quiet', ...new Set(tasks.map((task) => task.jobId))]);
}
