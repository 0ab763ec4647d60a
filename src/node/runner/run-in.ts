// A library goes on getting faster for a second or more, by too little at a time to be seen through a machine's noise:
// its rarer functions are compiled, and its heap finds its size. So it is run in for a set time before it is timed.
// Nothing is measured meanwhile, and so processes do that side by side, on as many cores as there are.
import { availableParallelism } from 'node:os';
import type { AdaptivePoint } from '../../measure/schedule/adaptive-point.js';
import { RUNS_LIBRARIES_IN } from '../../measure/schedule/rules.js';
import { LARGE_WARM_UP_NS } from '../../measure/schedule/visit-kinds.js';
import { batchNsOf, SIDE_SHARE } from '../../measure/schedule/visits.js';
import { groupBy } from '../../result/group.js';
import { sum } from '../../stats/sum.js';

/** A process is looked at this often. */
const SLICE_NS = 30e6;

/** One that is still warming up when its time for that is over goes on, up to this long in all. */
const LONGEST_NS = 1.2e9;

/** A function that makes its process grow by more than this keeps what it makes, and would fill the memory. */
const MOST_GROWN_BYTES = 100e6;

/** A point that cannot afford this share of the time for running in needs what it has for its samples. */
const LEAST_SHARE = 0.33;

/** The sides of a comparison do not wait to show it: warming up together from the start is quicker than in turns. */
const isLibrary = (one: AdaptivePoint): boolean => one.point.allowance.isSide || one.warmUpNs > LARGE_WARM_UP_NS;

/** With slower calls than this, cold as they are, a point needs its time for samples. */
const SLOWEST_CALL_NS = 50e6;

const canRunIn = (one: AdaptivePoint): boolean => one.callNs < SLOWEST_CALL_NS && one.kept.length === 0;

/** Running in takes no epoch of its own. Its turns join the last, so that what came before them is still before them. */
const lastEpochOf = (one: AdaptivePoint): number => one.warmTurns.at(-1)?.epoch ?? one.firstEpoch - 1;

/** Thrown where a point failed beside another process, as two do that use one file. It may work in its turn. */
export class Collision extends Error {}

/** Runs the points of one process in turns. The `processes` that do so at once each pay their share of the time. */
async function runInTurns(points: AdaptivePoint[], processes: number, isAborted: () => boolean): Promise<void> {
  const [{ point: first }] = points;
  const spareNs = points.map(({ leftNs, point }) => Math.max(leftNs - point.allowance.samplingNs, leftNs / 2));
  const affordableNs = Math.min(...spareNs) * points.length * processes;
  const { runInNs = 0, isSide } = first.allowance;
  const warmedNs = sum(points.map((one) => one.warmUpNs));
  const wantedNs = (): number => (runInNs && !points.every((one) => one.isSteady) ? LONGEST_NS : runInNs) - warmedNs;
  if (affordableNs < (runInNs - warmedNs) * LEAST_SHARE) return;
  const sliceNs = SLICE_NS * (isSide ? SIDE_SHARE : 1);
  const orders = points.map((one) => ({
    index: one.point.task.index,
    refillNs: 0,
    spanNs: sliceNs / points.length,
    batchNs: batchNsOf(one.circumstances),
    warming: true,
  }));
  let grownBytes = 0;
  for (let ranNs = 0; ranNs + sliceNs < Math.min(wantedNs(), affordableNs) && grownBytes < MOST_GROWN_BYTES; ) {
    const answers = await first.executor.execute('visit', orders);
    for (const [i, { spentNs, failure, finding }] of answers.entries()) {
      points[i].point.charge(spentNs / processes, failure);
      if (finding) points[i].add([finding], lastEpochOf(points[i]), spentNs, true, 1 / processes);
      grownBytes += finding?.grownBytes ?? 0;
    }
    if (isAborted() || answers.some(({ failure }) => failure)) return;
    ranNs += Math.max(sum(answers.map(({ spentNs }) => spentNs)), sliceNs);
  }
}

/** Runs the libraries of one group of processes in. */
export class RunIn {
  readonly #cores: number;
  readonly #isAborted: () => boolean;
  readonly #done = new Set<unknown>();

  /** With `alone`, processes take turns at it. */
  constructor(alone: boolean, isAborted: () => boolean) {
    this.#cores = alone ? 1 : availableParallelism();
    this.#isAborted = isAborted;
  }

  /** Called before each turn. It acts once it is known of every point whether it is a library. */
  async consider(points: AdaptivePoint[]): Promise<void> {
    if (!RUNS_LIBRARIES_IN || !points.every((one) => one.isSteady || isLibrary(one))) return;
    const due = points.filter((one) => canRunIn(one) && !this.#done.has(one.point.executor));
    // A library's rivals are run in with it, so that all are treated alike.
    if (!due.some(isLibrary)) return;
    const byProcess = groupBy(due, (one) => one.point.executor);
    for (const [{ point }] of byProcess) this.#done.add(point.executor);
    for (let first = 0; first < byProcess.length && !this.#isAborted(); first += this.#cores) {
      const together = byProcess.slice(first, first + this.#cores);
      const ends = await Promise.allSettled(
        together.map((inOneProcess) => runInTurns(inOneProcess, together.length, this.#isAborted)),
      );
      const lost = ends.find((end) => end.status === 'rejected');
      const hasFailed = lost || together.flat().some(({ point }) => point.failure);
      if (hasFailed && together.length > 1 && !this.#isAborted()) throw new Collision();
      if (lost) throw lost.reason;
    }
  }
}
