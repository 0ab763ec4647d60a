/** Linux's account of the calling thread, whose first number is its time on a processor. Opened once, and left open. */
let schedstat: number | undefined;

/** A thread's clock that stands still for this many readings is too coarse to be of use. Deno's moves every 10 ms. */
const MOST_READINGS = 50;

function isFine(process: NodeJS.Process, ownNs: () => number): boolean {
  let steps = 0;
  for (let readings = 0, last = ownNs(); readings < MOST_READINGS && steps < 2; readings++) {
    process.cpuUsage();
    const now = ownNs();
    if (now > last) steps++;
    last = now;
  }
  return steps === 2;
}

function threadClock(process: NodeJS.Process, mayReadProc: boolean): (() => number) | undefined {
  const { threadCpuUsage } = process as { threadCpuUsage?(): NodeJS.CpuUsage };
  if (threadCpuUsage) {
    const ownNs = (): number => {
      const { user, system } = threadCpuUsage();
      return (user + system) * 1e3;
    };
    if (isFine(process, ownNs)) return ownNs;
  }
  if (process.platform !== 'linux' || !mayReadProc) return undefined;
  const { openSync, readSync } = process.getBuiltinModule('fs');
  schedstat ??= openSync('/proc/thread-self/schedstat', 'r');
  const bytes = new Uint8Array(24);
  return () => {
    readSync(schedstat as number, bytes, 0, bytes.length, 0);
    let ns = 0;
    for (let i = 0; bytes[i] >= 48; i++) ns = 10 * ns + bytes[i] - 48;
    return ns;
  };
}

/** A clock for the CPU time of all threads but this one, where the system has one for a single thread. */
export function otherThreadsClock(process: NodeJS.Process, mayReadProc: boolean): (() => number) | undefined {
  try {
    const ownNs = threadClock(process, mayReadProc);
    // A sandbox may refuse the file, or fill it with zeros.
    if (!ownNs?.()) return undefined;
    return () => {
      // First, since this brings Linux's account of the thread up to date.
      const { user, system } = process.cpuUsage();
      return (user + system) * 1e3 - ownNs();
    };
  } catch {
    return undefined;
  }
}
