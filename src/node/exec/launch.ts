import { type ChildProcess, spawn } from 'node:child_process';
import { closeSync, constants, openSync } from 'node:fs';
import type { Duplex } from 'node:stream';
import { fileError } from '../files/file-error.js';
import { UsageError } from '../usage-error.js';
import { adoptProcessGroup, awaitOwnSignal } from '../workers/reaper.js';

/** The files that take a process' output. It writes to them itself, so none of it passes through this process. */
export interface OutputPaths {
  stdout: string;
  stderr: string;
}

/** Where a process reads and writes, and with which variables. Without `stdin` it has no input. */
export interface Surroundings extends OutputPaths {
  stdin?: string;
  env: NodeJS.ProcessEnv;
}

/** How a process ended. */
export interface Exit {
  elapsedNs: number;
  /** Null where a signal ended it. */
  status: number | null;
  signal: string | null;
  timedOut: boolean;
  /** Kills whatever it left running. It must be called. */
  endGroup(): void;
}

/**
 * Forking Node takes milliseconds, and a different number each time. So a small shell says that it is ready and waits,
 * and the clock starts when it is told to go on. By then the reaper knows of it, too.
 */
const GATE = 'echo >&3; read -r _ <&3 && exec "$@" 3>&-';

/** A longer delay overflows a timer. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

const { O_WRONLY, O_CREAT, O_TRUNC, O_APPEND } = constants;

/** Runs a program in a process group of its own. A timeout or an abort kills the whole group. */
export function launch(argv: string[], around: Surroundings, abort: AbortSignal, timeoutMs?: number): Promise<Exit> {
  const child = start(argv, around);
  return new Promise((resolve, reject) => {
    child.on('error', (error) => reject(cannotStart(error)));
    if (child.pid === undefined) return;
    const endGroup = adoptProcessGroup(child.pid);
    const gate = child.stdio[3] as Duplex;
    let startNs = process.hrtime.bigint();
    let timedOut = false;
    let timer: NodeJS.Timeout | undefined;
    const expire = (): void => {
      timedOut = true;
      endGroup();
    };
    // The gate fails only when the process is killed, which its exit reports.
    gate.on('error', () => {});
    gate.once('data', () => {
      if (timeoutMs) timer = setTimeout(expire, Math.min(timeoutMs, LONGEST_TIMER_MS));
      startNs = process.hrtime.bigint();
      gate.write('\n');
    });
    child.on('exit', async (status, signal) => {
      const elapsedNs = Number(process.hrtime.bigint() - startNs);
      clearTimeout(timer);
      gate.destroy();
      abort.removeEventListener('abort', endGroup);
      await awaitOwnSignal(status, signal);
      resolve({ elapsedNs, status, signal, timedOut, endGroup });
    });
    if (abort.aborted) endGroup();
    else abort.addEventListener('abort', endGroup);
  });
}

function open(action: 'read' | 'write', path: string): number {
  try {
    return openSync(path, action === 'read' ? 'r' : O_WRONLY | O_CREAT | O_TRUNC | O_APPEND);
  } catch (error) {
    throw fileError(action, path, error);
  }
}

function start(argv: string[], { stdin = '/dev/null', stdout, stderr, env }: Surroundings): ChildProcess {
  const files = [open('read', stdin), open('write', stdout), open('write', stderr)];
  try {
    return spawn('/bin/sh', ['-c', GATE, 'sh', ...argv], { detached: true, env, stdio: [...files, 'pipe'] });
  } catch (error) {
    throw cannotStart(error as Error);
  } finally {
    for (const file of files) closeSync(file);
  }
}

function cannotStart(error: NodeJS.ErrnoException): UsageError {
  const reason = error.code === 'E2BIG' ? 'it is longer than the system allows' : error.message;
  return new UsageError(`cannot start a command: ${reason}`);
}
