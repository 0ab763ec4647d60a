// The reference in a browser, whose clock is too coarse for the probe: the plain mean of warm pages that take turns.
import { execFileSync } from 'node:child_process';
import { mean } from 'd3-array';
import type { Reference } from './reference.js';
import { SUITES } from './suites.js';

const PROCESSES = 3;
const WARM_UP_MS = 2000;
const TURNS = 10;
const TURN_MS = 20;

/** One rival in a process of its own. */
export interface Solo {
  pid: number;
  /** Returns the cost of a call. */
  runFor(lengthMs: number): Promise<number>;
  stop(): unknown;
}

export type SoloStarter = (suite: string, rival: string) => Promise<Solo>;

/** Starts and warms the processes of a suite's rivals. */
export async function startReference(suite: string, start: SoloStarter, processes = PROCESSES): Promise<Reference> {
  const rivals = Object.keys(SUITES[suite]);
  const solos: [rival: string, solo: Solo][] = [];
  for (let i = 0; i < processes; i++) {
    for (const rival of i % 2 ? rivals.toReversed() : rivals) {
      const solo = await start(suite, rival);
      await solo.runFor(WARM_UP_MS);
      // Each core has its own neighbour, so the main threads are compared on one. The collector's threads stay free.
      execFileSync('taskset', ['-p', '-c', '0', String(solo.pid)]);
      solos.push([rival, solo]);
    }
  }
  const turns: [rival: string, ns: number][] = [];
  return {
    async read() {
      for (let turn = 0; turn < TURNS; turn++) {
        for (const [rival, solo] of solos) turns.push([rival, await solo.runFor(TURN_MS)]);
      }
    },
    async finish() {
      await Promise.all(solos.map(([, solo]) => solo.stop()));
      return rivals.map((rival) => mean(turns, ([name, ns]) => (name === rival ? ns : null)) as number);
    },
  };
}
