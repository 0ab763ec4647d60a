// What a lock file says of the process that made it, and whether that process is still there.
import { randomUUID } from 'node:crypto';
import { readFileSync, readlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { unlessRefused } from '../../host/guard.js';
import { statOf } from '../process-stat.js';

/** The contents of a lock file. */
export interface LockHolder {
  /** Belongs to one lock alone. */
  token: string;
  pid: number;
  host: string;
  /** Equal for processes that see each other's ids. Containers may share a host name and yet not do so. */
  processTable: string;
  /** Tells the process from a later one with the same id, where the system says when a process started. */
  startTicks?: string;
  since: string;
  command: string;
}

/** Enough of a command line to recognise it. */
const MOST_COMMAND_CHARACTERS = 200;

function processTable(): string {
  const linux = (): string =>
    `${readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim()} ${readlinkSync('/proc/self/ns/pid')}`;
  return `${hostname()} ${unlessRefused(linux) ?? ''}`;
}

/** This process, as the holder of a new lock. */
export function ownHolder(): LockHolder {
  return {
    token: randomUUID(),
    pid: process.pid,
    host: hostname(),
    processTable: processTable(),
    startTicks: statOf(process.pid)?.startTicks,
    since: new Date().toISOString(),
    command: ['sweepbench', ...process.argv.slice(2)].join(' ').slice(0, MOST_COMMAND_CHARACTERS),
  };
}

/** Null for a lock that is still being written, or whose maker was killed while it wrote. */
export function parseHolder(text: string): LockHolder | null {
  const holder: LockHolder | undefined = unlessRefused(() => JSON.parse(text));
  return holder && Number.isInteger(holder.pid) && holder.pid > 0 ? holder : null;
}

/** Whether a holder is running. Undefined where this machine cannot tell. */
export function isRunning(holder: LockHolder): boolean | undefined {
  if (holder.processTable !== processTable()) return undefined;
  try {
    process.kill(holder.pid, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ESRCH') return false;
  }
  const status = statOf(holder.pid);
  // A killed process stays a zombie until its parent has waited for it.
  return status && status.state !== 'Z' && status.startTicks === holder.startTicks;
}

/** A holder in words. */
export function describeHolder(holder: LockHolder | null): string {
  if (!holder) return 'another sweepbench command';
  return `process ${holder.pid} on ${holder.host}, started ${holder.since} (${holder.command})`;
}
