// Cores differ: some are built slower, and on a shared machine each has its own neighbour, which can halve its speed for
// seconds. A process tends to stay on the core that it last ran on, so rivals in two processes would be timed on two
// different machines. Node cannot choose a core, but Linux's `taskset` can. Elsewhere, repeats average the difference out.
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';

/** Among the fields of /proc/PID/stat that follow the process' name, the place of the core that it last ran on. */
const CORE_FIELD = 36;

const read = (pid: number, name: string): string => readFileSync(`/proc/${pid}/${name}`, 'latin1');

/** Only the main thread moves. The compiler's and the collector's threads keep all the cores that they had. */
function allow(pid: number, cores: string): Promise<unknown> {
  return promisify(execFile)('taskset', ['-p', '-c', cores, String(pid)]).catch(() => {});
}

/**
 * Keeps the main threads of some workers on the core that the first is on, where the system lets it.
 * `folder` is the run's own, and is on their command lines. Returns the function that lets them go.
 */
export async function keepOnOneCore(pids: number[], folder: string): Promise<() => Promise<unknown>> {
  try {
    // A runtime that is wrapped in a container knows itself by a number that means another process here.
    const ours = pids.filter((pid) => read(pid, 'cmdline').includes(Buffer.from(folder).toString('latin1')));
    const allowed = ours.map((pid) => /^Cpus_allowed_list:\s*(\S+)/m.exec(read(pid, 'status'))?.[1] ?? '');
    if (ours.length > 1 && /[-,]/.test(allowed[0]) && allowed.every((cores) => cores === allowed[0])) {
      const stat = read(ours[0], 'stat');
      const core = stat.slice(stat.lastIndexOf(')') + 2).split(' ')[CORE_FIELD];
      await Promise.all(ours.map((pid) => allow(pid, core)));
      return () => Promise.all(ours.map((pid) => allow(pid, allowed[0])));
    }
  } catch {
    // There is no /proc, or a worker is gone, which its next turn will show.
  }
  return async () => {};
}
