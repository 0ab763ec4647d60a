// Node cannot ask what a child used (it has no wait4), but the system's `time` program can. That is also small, which
// matters: a process starts with the peak resident set of the one that forked it.
import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { findExecutable } from '../load/find/runtimes.js';

/** What a command and the descendants that it waited for used. */
export type Usage = { userNs: number; systemNs: number; peakBytes: number };

/** A `time` program that works. */
export interface SystemTime {
  /** What goes before a command's own arguments. */
  argv: string[];
  /** What the command that has just ended used; null where `time` did not live to say. */
  take(): Usage | null;
}

/** `time` cuts user and system time down to a multiple of this. */
export const CPU_STEP_NS = 1e7;

/** The options of GNU's and BusyBox's `time`, and then of the BSDs' and macOS'. */
const DIALECTS = [['-f', '%U user %S sys\n%M maximum resident set size'], ['-l']];

/** Reads a report in the layout of BSD's `time -l`, whose resident set is counted in units of `unitBytes`. */
export function parseUsage(report: string, unitBytes: number): Usage | null {
  const [, user, system] = /(\d+[.,]\d+) user\s+(\d+[.,]\d+) sys/.exec(report) ?? [];
  const [, peak] = /(\d+)\s+maximum resident set size/.exec(report) ?? [];
  if (!user || !peak) return null;
  const [userNs, systemNs] = [user, system].map((seconds) => Math.round(Number(seconds.replace(',', '.')) * 1e9));
  return { userNs, systemNs, peakBytes: Number(peak) * unitBytes };
}

/** Finds a `time` program by trying it, and has it write its reports to a path. Null where there is none. */
export function findSystemTime(reportPath: string): SystemTime | null {
  const program = findExecutable(['gtime', 'time']);
  if (!program) return null;
  for (const flags of DIALECTS) {
    const unitBytes = flags[0] === '-l' && process.platform === 'darwin' ? 1 : 1024;
    const args = [...flags, '-o', reportPath];
    const take = (): Usage | null => {
      try {
        return parseUsage(readFileSync(reportPath, 'utf8'), unitBytes);
      } catch {
        return null;
      } finally {
        rmSync(reportPath, { force: true });
      }
    };
    spawnSync(program, [...args, '/bin/sh', '-c', ':'], { stdio: 'ignore' });
    if (take()) return { argv: [program, ...args], take };
  }
  return null;
}
