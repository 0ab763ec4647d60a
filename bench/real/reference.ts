// The true cost of each rival, as nearly as it can be had: alone, thoroughly warm, in several processes that take turns.
import { type ChildProcess, execFileSync, fork } from 'node:child_process';
import { once } from 'node:events';
import { mean } from 'd3-array';
import { SUITES } from './suites.js';

const PROCESSES = 3;
const WARM_UP_MS = 2000;
const TURNS = 10;
const TURN_MS = 20;

/** The processes of one suite. They are idle between readings. */
export interface Reference {
  /** The cost of each rival's call, in nanoseconds. */
  read(): Promise<number[]>;
  stop(): void;
}

async function runFor(child: ChildProcess, lengthMs: number): Promise<number> {
  child.send(lengthMs);
  return (await once(child, 'message'))[0];
}

/** Starts and warms the processes of a suite's rivals. */
export async function startReference(suite: string): Promise<Reference> {
  const rivals = Object.keys(SUITES[suite]);
  const children: [rival: string, child: ChildProcess][] = [];
  for (let i = 0; i < PROCESSES; i++) {
    for (const rival of i % 2 ? rivals.toReversed() : rivals) {
      const child = fork('build/bench/real/alone.js', [suite, rival]);
      await once(child, 'message');
      await runFor(child, WARM_UP_MS);
      // Each core has its own neighbour, so the main threads are compared on one. The collector's threads stay free.
      execFileSync('taskset', ['-p', '-c', '0', String(child.pid)]);
      children.push([rival, child]);
    }
  }
  return {
    async read() {
      const turns: [rival: string, ns: number][] = [];
      for (let turn = 0; turn < TURNS; turn++) {
        for (const [rival, child] of children) turns.push([rival, await runFor(child, TURN_MS)]);
      }
      return rivals.map((rival) => mean(turns, ([name, ns]) => (name === rival ? ns : null)) as number);
    },
    stop() {
      for (const [, child] of children) child.kill();
    },
  };
}
