// A page has no CPU clock. It sets stamps, and the CPU time at each is read from outside.
import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { CDPSession } from 'puppeteer-core';
import { unlessRefused } from '../../../host/guard.js';
import { statOf } from '../../process-stat.js';
import { type CpuStamp, type PostHandlers, STAMP_LABEL } from '../page-protocol.js';
import type { DrivenBrowser } from './driven-browser.js';

/** The step of Chromium's clock for a whole process. That of its main thread is fine everywhere. */
const PROCESS_STEP_NS: Partial<Record<NodeJS.Platform, number>> = { darwin: 1e3, win32: 15.625e6 };
const USUAL_PROCESS_STEP_NS = 10e6;

/** Linux's account of a thread is exact while it waits, and up to a tick behind while it runs. */
const TICK_NS = 4e6;

/** Stamps travel apart from the page's request for them, and may take this long on a busy machine. */
const ARRIVAL_MS = 2000;
const LOOK_EVERY_MS = 2;

/** What Firefox and WebKit call a process that runs pages from a server, as Linux shortens it. */
const CONTENT_PROCESS = /^(Isolated Web Co|WebKitWebProces)/;

function handOver(stamps: CpuStamp[], otherStepNs: number): PostHandlers['stamps'] {
  let handed = 0;
  return async ({ count }) => {
    for (let waitedMs = 0; handed + stamps.length < count && waitedMs < ARRIVAL_MS; waitedMs += LOOK_EVERY_MS) {
      await sleep(LOOK_EVERY_MS);
    }
    if (handed + stamps.length !== count) return null;
    handed = count;
    return { stamps: stamps.splice(0), otherStepNs };
  };
}

/** Chromium reads its clocks within `console.timeStamp`, and sends them on when the page next pauses. */
export async function devtoolsCpu(session: CDPSession): Promise<PostHandlers> {
  const stamps: CpuStamp[] = [];
  session.on('Performance.metrics', ({ title, metrics }) => {
    if (title !== STAMP_LABEL) return;
    const [mainNs, processNs] = ['ThreadTime', 'ProcessTime'].map(
      (wanted) => (metrics.find(({ name }) => name === wanted)?.value ?? Number.NaN) * 1e9,
    );
    if (mainNs >= 0 && processNs >= 0) stamps.push({ mainNs, otherNs: processNs - mainNs });
  });
  await session.send('Performance.enable');
  return { stamps: handOver(stamps, PROCESS_STEP_NS[process.platform] ?? USUAL_PROCESS_STEP_NS) };
}

function contentProcessesUnder(rootPid: number): string[] {
  const all = readdirSync('/proc').flatMap((pid) => {
    const stat = /^\d/.test(pid) && statOf(Number(pid));
    return stat ? [{ pid, name: stat.name, parent: String(stat.parentPid) }] : [];
  });
  const under = (pid: string): typeof all =>
    all.filter(({ parent }) => parent === pid).flatMap((child) => [child, ...under(child.pid)]);
  return under(String(rootPid)).flatMap(({ pid, name }) => (CONTENT_PROCESS.test(name) ? [pid] : []));
}

/** Firefox and WebKit tell nothing, but Linux does, while the page waits for the answer to its request. */
export function contentProcessCpu(
  name: 'firefox' | 'webkit',
  rootPid: number,
): Pick<DrivenBrowser, 'abilities' | 'posts'> {
  if (process.platform !== 'linux') return { abilities: {}, posts: {} };
  const stamps: CpuStamp[] = [];
  // A thread that has ended keeps its last reading.
  const threadsNs = new Map<string, number>();
  let pids: string[] | undefined;
  const stamp = (): null => {
    pids ??= unlessRefused(() => contentProcessesUnder(rootPid)) ?? [];
    for (const pid of pids) {
      for (const thread of unlessRefused(() => readdirSync(`/proc/${pid}/task`)) ?? []) {
        const account = unlessRefused(() => readFileSync(`/proc/${pid}/task/${thread}/schedstat`, 'latin1'));
        if (account) threadsNs.set(thread, Number.parseInt(account, 10));
      }
    }
    const now = { mainNs: 0, otherNs: 0 };
    for (const [thread, ns] of threadsNs) now[pids.includes(thread) ? 'mainNs' : 'otherNs'] += ns;
    // A sandbox may hide the processes, or fill their accounts with zeros.
    if (now.mainNs > 0) stamps.push(now);
    return null;
  };
  const given = handOver(stamps, TICK_NS);
  return {
    abilities: { cpuStamps: name },
    posts: { stamp, stamps: (body) => (threadsNs.size > 0 && given?.(body)) || null },
  };
}
