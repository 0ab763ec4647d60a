// The true cost of each rival, as nearly as it can be had: in sets of fresh processes that never lie idle.
import { type ChildProcess, execFileSync, fork } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { mean } from 'd3-array';
import { SUITES } from './suites.js';
import { LEAST_MS, type ProbedBatch, restingLoadOf, undisturbedCost } from './undisturbed.js';

const WARM_UP_TURNS = 15;
const WARM_UP_TURN_MS = 100;
const TURNS = 70;
const TURN_MS = 12;

/** For each set that is wanted, this many may be tried. */
const MOST_TRIES = 3;

/** The reference for one suite. */
export interface Reference {
  /** Takes one more reading. */
  read(): Promise<void>;
  /** The cost of each rival's call, in nanoseconds; NaN where the core was never its own. */
  finish(): Promise<number[]>;
}

async function runFor(child: ChildProcess, lengthMs: number): Promise<ProbedBatch[]> {
  child.send(lengthMs);
  return (await once(child, 'message'))[0];
}

/** Each rival's batches, from one set of processes that take turns on one core. */
async function readSet(suite: string, core: number): Promise<ProbedBatch[][]> {
  const children = Object.keys(SUITES[suite]).map((rival) => fork('build/bench/real/alone.js', [suite, rival]));
  await Promise.all(children.map((child) => once(child, 'message')));
  for (let turn = 0; turn < WARM_UP_TURNS; turn++) for (const child of children) await runFor(child, WARM_UP_TURN_MS);
  for (const { pid } of children) execFileSync('taskset', ['-p', '-c', String(core), String(pid)]);
  const batches = children.map((): ProbedBatch[] => []);
  for (let turn = 0; turn < TURNS; turn++)
    for (const [i, child] of children.entries()) batches[i].push(...(await runFor(child, TURN_MS)));
  for (const child of children) child.kill();
  return batches;
}

/** The sets of all suites, which together show the resting load best. */
const allSets: ProbedBatch[][][] = [];

/** A suite's reference in Node, from this many sets that had enough undisturbed time. */
export function referenceInNode(suite: string, wantedSets: number): Reference {
  const sets: ProbedBatch[][][] = [];
  async function read(): Promise<void> {
    const set = await readSet(suite, sets.length % availableParallelism());
    sets.push(set);
    allSets.push(set);
  }
  function usable(): { ns: number }[][] {
    const restingLoad = restingLoadOf(allSets.flat(2));
    const costs = sets.map((set) => set.map((batches) => undisturbedCost(batches, restingLoad)));
    return costs.filter((set) => set.every(({ ms }) => ms >= LEAST_MS));
  }
  return {
    read: async () => (usable().length < wantedSets ? read() : undefined),
    async finish() {
      while (usable().length < wantedSets && sets.length < MOST_TRIES * wantedSets) await read();
      const costs = usable();
      return sets[0].map((_, rival) => mean(costs, (set) => set[rival].ns) ?? Number.NaN);
    },
  };
}
