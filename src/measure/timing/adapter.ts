// Another tool's function shows what it needs only as it runs: in its setup, or by what its first call does. So it may
// bring an adapter, which it is free to change, and which is read afresh for every batch.
import type { Losses } from '../../host/guard.js';
import type { Task, UserFunction } from '../define/plan.js';
import type { WatchedBatch } from './batch.js';
import type { Instruments } from './instruments.js';

/** A batch that is about to be made. */
export interface MeteredBatch {
  calls: number;
  /** Makes and times the calls, or another number of them. */
  time(calls?: number): Promise<WatchedBatch>;
  /** What the last call gave. */
  output(): unknown;
  instruments: Instruments;
  /** Receives the times of single calls. */
  eachNs?: Float64Array;
}

/** Runs around each batch, untimed, and may correct what was found. */
export type Meter = (batch: MeteredBatch) => Promise<WatchedBatch>;

/** What a function needs besides its case's hooks. */
export interface Adapter {
  meter?: Meter;
  setupEach?: UserFunction;
  /** Runs between the `warmup` calls, of which there is then one at least, and the others. */
  afterWarmUp?: UserFunction;
  /** The figures that would be of more than the part of a call that is timed. */
  lacks?: Losses;
}

/** A function to measure, which may bring an adapter. */
export type AdaptedFunction = UserFunction & { sweepbenchAdapter?: Adapter };

/** The adapter of a point's function. */
export function adapterOf({ fn }: Task): Adapter | undefined {
  return (fn as AdaptedFunction).sweepbenchAdapter;
}

/** What runs before each of a point's calls. */
export function setupEachOf(task: Task): UserFunction | undefined {
  return adapterOf(task)?.setupEach ?? task.hooks.setupEach;
}
