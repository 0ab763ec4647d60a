import { readFileSync } from 'node:fs';
import { unlessRefused } from '../host/guard.js';

/** What Linux tells of a process. */
export interface ProcessStat {
  /** As Linux shortens it. */
  name: string;
  /** A letter: `Z` for one that has ended, and that its parent has not waited for. */
  state: string;
  parentPid: number;
  /** When it started, which tells it from a later process with the same id. */
  startTicks: string;
  /** The core that it last ran on. */
  core: number;
}

/** Reads /proc/PID/stat. Undefined on other systems, and for a process that is gone or hidden. */
export function statOf(pid: number): ProcessStat | undefined {
  // The name may itself hold spaces and brackets.
  const [, name, rest] =
    /\((.*)\) (.*)/s.exec(unlessRefused(() => readFileSync(`/proc/${pid}/stat`, 'utf8')) ?? '') ?? [];
  const fields = rest?.split(' ');
  return (
    fields && { name, state: fields[0], parentPid: Number(fields[1]), startTicks: fields[19], core: Number(fields[36]) }
  );
}
