import { Samples } from '../../stats/samples.js';
import { sum } from '../../stats/sum.js';
import type { Timings, WarmUpEvidence } from '../../wasm/statistics.js';
import { type Batch, sumBatches } from '../timing/batch.js';
import type { Visit } from '../timing/visit.js';
import { SKIPS_COMPILER_VISITS } from './rules.js';

/** Samples kept of a point: enough to draw a distribution. */
const MOST_SAMPLES = 128;

/** A function that keeps other threads at work in more than this many visits, and this share of them, has its own. */
const LEAST_SKIPPED = 4;
const MOST_SKIPPED = 0.06;

/** What one point's visits showed in one turn. */
export interface Turn extends Batch {
  /** Turns of different points with the same number ran side by side. */
  epoch: number;
  /** Whether it may count as a sample, should it prove to be warm. */
  sampled: boolean;
  spentNs: number;
  visits: Visit[];
  /** The sum of its visits with those that were left out. */
  all: Batch;
}

/** A turn that is made of these visits. */
export function withVisits(turn: Pick<Turn, 'epoch' | 'sampled' | 'spentNs' | 'all'>, visits: Visit[]): Turn {
  return { ...turn, ...sumBatches(visits), visits };
}

/** All the turns of one point in one process. Which of them count is decided anew at each look. */
export class TurnLog {
  readonly #turns: Turn[] = [];
  #visits = 0;
  #skipped = 0;
  /** The same turns by column. */
  readonly evidence: WarmUpEvidence = { elapsedNs: [], calls: [], spentNs: [], otherThreadsNs: [] };

  get turns(): readonly Turn[] {
    return this.#turns;
  }

  add(made: Visit[], epoch: number, spentNs: number, sampled: boolean): void {
    const visits = SKIPS_COMPILER_VISITS && sampled ? this.#withoutCompiler(made) : made;
    const total = withVisits({ epoch, sampled, spentNs, all: sumBatches(made) }, visits);
    this.#turns.push(total);
    const { evidence } = this;
    evidence.elapsedNs.push(total.elapsedNs);
    evidence.calls.push(total.calls);
    // The compiler gets no further while another process has the core.
    evidence.spentNs.push(made.reduce((ownNs, visit) => ownNs - visit.lostNs, spentNs));
    evidence.otherThreadsNs.push(sum(made.map((visit) => visit.otherThreadsNs)));
  }

  /** New code is installed on the function's own thread, a stall that is gone in steady state. */
  #withoutCompiler(visits: Visit[]): Visit[] {
    this.#visits += visits.length;
    const others = visits.filter((visit) => !visit.compiling);
    const skipped = this.#skipped + visits.length - others.length;
    if (others.length === 0 || skipped > LEAST_SKIPPED + this.#visits * MOST_SKIPPED) return visits;
    this.#skipped = skipped;
    return others;
  }
}

/** The sum of some turns. Other threads' time is booked in lumps, so its share is taken from all their visits. */
export function totalOf(turns: Turn[]): Batch {
  const [counted, all] = [sumBatches(turns), sumBatches(turns.map((turn) => turn.all))];
  const share = counted.elapsedNs / all.elapsedNs || 1;
  return { ...counted, userNs: all.userNs * share, systemNs: all.systemNs * share, besideNs: all.besideNs * share };
}

/** Some visits as columns. */
export function timingsOf(visits: Visit[]): Timings {
  return { elapsedNs: visits.map((visit) => visit.elapsedNs), calls: visits.map((visit) => visit.calls) };
}

/** Turns as columns in which entry `i` is of epoch `firstEpoch + i`, so that they line up with other points'. */
export function byEpoch(turns: Turn[], firstEpoch: number): Timings {
  const length = (turns.at(-1)?.epoch ?? firstEpoch) - firstEpoch + 1;
  const [elapsedNs, calls] = [new Array<number>(length).fill(0), new Array<number>(length).fill(0)];
  for (const turn of turns) {
    elapsedNs[turn.epoch - firstEpoch] += turn.elapsedNs;
    calls[turn.epoch - firstEpoch] += turn.calls;
  }
  return { elapsedNs, calls };
}

/** The visits of some turns, with neighbours joined where there are many. */
export function samplesOf(turns: Turn[]): Samples {
  const samples = new Samples(MOST_SAMPLES);
  for (const { elapsedNs, calls } of turns.flatMap((turn) => turn.visits)) samples.add(elapsedNs, calls);
  return samples;
}
