import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { delimiter, join } from 'node:path';
import { foldersUpFrom } from '../../files/nearest-file.js';
import { UsageError } from '../../usage-error.js';
import { adoptProcessGroup } from '../../workers/reaper.js';
import { detachedEnvironment } from '../git/repository.js';
import { StepOutput } from './step-output.js';

/** An install or a build. */
export interface Step {
  /** What it does, as in "building the baseline". */
  purpose: string;
  /** A line for the shell, or a program with its arguments. */
  command: string | string[];
  cwd: string;
  env?: NodeJS.ProcessEnv;
}

/** Like a package script, a step finds the programs that its project installed. */
function searchPath(cwd: string): string {
  const installed = foldersUpFrom(cwd).map((folder) => join(folder, 'node_modules', '.bin'));
  return [...installed, process.env.PATH].join(delimiter);
}

/**
 * A command as `spawn` takes it. On Windows, package managers are batch files, which only a shell starts. One whose name
 * is in quotes looks for its own files in the current folder.
 */
export function wordsOf(command: Step['command'], windows: boolean): string[] {
  if (typeof command === 'string') return [command];
  return windows ? [command.map((word, i) => (i > 0 ? `"${word}"` : word)).join(' ')] : command;
}

/** Runs a step to its end. No process of it outlives this one. */
export async function runStep({ purpose, command, cwd, env }: Step, signal: AbortSignal): Promise<void> {
  signal.throwIfAborted();
  const line = [command].flat().join(' ');
  process.stderr.write(`${purpose[0].toUpperCase()}${purpose.slice(1)}: ${line}\n`);
  const windows = process.platform === 'win32';
  const [program, ...args] = wordsOf(command, windows);
  const child = spawn(program, args, {
    cwd,
    shell: typeof command === 'string' || windows,
    detached: !windows,
    stdio: ['ignore', 'pipe', 'pipe'],
    env: { ...detachedEnvironment(), PATH: searchPath(cwd), PWD: cwd, ...env },
  });
  const output = new StepOutput();
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8').on('data', (text) => output.add(text));
  const end = child.pid === undefined ? () => {} : adoptProcessGroup(child.pid);
  // A watcher or a daemon that the step left running would hold its pipes open, and disturb the measurement.
  child.on('exit', end);
  const [status, killer] = await once(child, 'close', { signal })
    .catch((error: NodeJS.ErrnoException) => {
      if (signal.aborted) throw error;
      throw new UsageError(
        `${purpose} needs ${program}, which ${error.code === 'ENOENT' ? 'is not on PATH' : `cannot be run: ${error.message}`}`,
      );
    })
    .finally(() => {
      end();
      output.close();
      // What left its group could hold the pipes, and so this process, open.
      for (const stream of [child.stdout, child.stderr]) stream.destroy();
    });
  if (status === 0) return;
  throw new UsageError(
    `${purpose} failed: ${line} ended with ${killer ?? `status ${status}`}\n${output.cause}`.trimEnd(),
  );
}
