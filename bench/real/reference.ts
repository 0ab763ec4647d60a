// The true cost of each rival, as nearly as it can be had: alone, thoroughly warm, in several processes that take turns.
import { execFileSync, fork } from 'node:child_process';
import { once } from 'node:events';
import { mean } from 'd3-array';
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

/** The processes of one suite. They are idle between readings. */
export interface Reference {
  /** The cost of each rival's call, in nanoseconds. */
  read(): Promise<number[]>;
  stop(): Promise<unknown>;
}

export const soloInNode: SoloStarter = async (suite, rival) => {
  const child = fork('build/bench/real/alone.js', [suite, rival]);
  await once(child, 'message');
  return {
    pid: child.pid as number,
    async runFor(lengthMs) {
      child.send(lengthMs);
      return (await once(child, 'message'))[0];
    },
    stop: () => child.kill(),
  };
};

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
  return {
    async read() {
      const turns: [rival: string, ns: number][] = [];
      for (let turn = 0; turn < TURNS; turn++) {
        for (const [rival, solo] of solos) turns.push([rival, await solo.runFor(TURN_MS)]);
      }
      return rivals.map((rival) => mean(turns, ([name, ns]) => (name === rival ? ns : null)) as number);
    },
    stop: () => Promise.all(solos.map(([, solo]) => solo.stop())),
  };
}
