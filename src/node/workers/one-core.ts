// Cores differ: some are built slower, and on a shared machine each has its own neighbour, which can halve its speed for
// seconds. A process tends to stay on the core that it last ran on, so rivals in two processes would be timed on two
// different machines. Node cannot choose a core, but Linux's `taskset` can. Elsewhere, repeats average the difference out.
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { statOf } from '../process-stat.js';

/** Processes that are kept on one core. */
export interface OneCore {
  /** Moves them all to the next. */
  move(): Promise<unknown>;
  release(): Promise<unknown>;
}

const read = (pid: number, name: string): string => readFileSync(`/proc/${pid}/${name}`, 'latin1');

/** Only the main thread moves. The compiler's and the collector's threads keep all the cores that they had. */
function allow(pid: number, cores: string): Promise<unknown> {
  return promisify(execFile)('taskset', ['-p', '-c', cores, String(pid)]).catch(() => {});
}

/** The cores in a list such as `0-3,8`. */
function coresIn(list: string): number[] {
  return list.split(',').flatMap((part) => {
    const [first, last = first] = part.split('-').map(Number);
    return Array.from({ length: last - first + 1 }, (_, i) => first + i);
  });
}

const NOWHERE: OneCore = { move: async () => {}, release: async () => {} };

/**
 * Keeps the main threads of some workers on the core that the first is on, where the system lets it. One that is alone
 * stays free until it is moved. `folder` is the run's own, and is on their command lines.
 */
export async function keepOnOneCore(pids: number[], folder: string): Promise<OneCore> {
  try {
    // A runtime that is wrapped in a container knows itself by a number that means another process here.
    const ours = pids.filter((pid) => read(pid, 'cmdline').includes(Buffer.from(folder).toString('latin1')));
    const allowed = ours.map((pid) => /^Cpus_allowed_list:\s*(\S+)/m.exec(read(pid, 'status'))?.[1] ?? '');
    if (!/[-,]/.test(allowed[0] ?? '') || allowed.some((list) => list !== allowed[0])) return NOWHERE;
    const cores = coresIn(allowed[0]);
    let place = cores.indexOf(statOf(ours[0])?.core ?? cores[0]);
    let isKept = false;
    const keepOn = (list: string): Promise<unknown> => {
      isKept = true;
      return Promise.all(ours.map((pid) => allow(pid, list)));
    };
    if (ours.length > 1) await keepOn(String(cores[place]));
    return {
      move: () => keepOn(String(cores[++place % cores.length])),
      release: async () => isKept && keepOn(allowed[0]),
    };
  } catch {
    // There is no /proc, or a worker is gone, which its next turn will show.
    return NOWHERE;
  }
}
