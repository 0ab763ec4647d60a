import { accessSync, constants, statSync } from 'node:fs';
import type { ExecOptions } from '../exec/options.js';
import { inspectStdin, isPiped, keepPipedData, lateData } from '../exec/piped-input.js';
import type { ExecPlan } from '../exec/plan.js';
import { fileError } from '../files/file-error.js';
import { UsageError } from '../usage-error.js';

/** A sweep's options once its input is settled. `stop` aborts where data arrives too late to be used. */
export type WithInput = { options: ExecOptions; stop?: AbortSignal };

const NOT_ON_SLURM = "a cluster's nodes cannot read what is piped here: save it, and give --input FILE";

/** Decides what the commands read: the files of `--input`, data that is piped to us, or nothing. */
export async function withInput(options: ExecOptions, onSlurm: boolean): Promise<WithInput> {
  const named = [...new Set([options.input ?? []].flat())];
  const [piped, another] = named.filter(isPiped);
  if (another) throw new UsageError(`--input ${piped} and ${another} are both pipes: save one of them to a file`);
  const stdin = piped ? 'nothing' : await inspectStdin();
  if (stdin === 'data' && named.length > 0) {
    throw new UsageError('there is both --input and data on standard input: leave one out, or add < /dev/null');
  }
  if (!piped && stdin !== 'data') return { options, stop: stdin === 'silence' && !onSlurm ? lateData() : undefined };
  if (onSlurm) throw new UsageError(piped ? NOT_ON_SLURM : `${NOT_ON_SLURM}; for no input, add < /dev/null`);
  const pipedPath = await keepPipedData(piped);
  // A pipe's name may differ from one invocation to the next, and the sweep is still the same.
  const input = Array.isArray(options.input) ? options.input.map((name) => (name === piped ? '-' : name)) : '-';
  return { options: { ...options, input, pipedPath } };
}

/** Refuses an input that cannot be read, unless a hook may yet create it. */
export function checkInputs(plan: ExecPlan, points: ExecPlan['firstPoints']): void {
  if (plan.firstPoints.every((point) => plan.commandsOf(point).input === undefined)) return;
  const paths = points.flatMap((point) => {
    const { input, setup, prepare } = plan.commandsOf(point);
    return input !== undefined && (setup ?? prepare) === undefined ? input : [];
  });
  for (const path of new Set(paths)) {
    try {
      accessSync(path, constants.R_OK);
    } catch (error) {
      throw fileError('read', `the --input ${path}`, error);
    }
    if (statSync(path).isDirectory()) throw new UsageError(`the --input ${path} is a folder; name a file`);
  }
}
