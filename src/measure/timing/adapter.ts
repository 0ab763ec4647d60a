import type { UserFunction } from '../define/plan.js';
import type { WatchedBatch } from './batch.js';
import type { Instruments } from './instruments.js';

/**
 * Runs around each batch of a function, untimed, and may correct what `time` found. Other tools need that for hooks
 * that follow a call, and for functions that time a part of themselves. `eachNs` holds the times of single calls.
 */
export type Meter = (
  time: () => Promise<WatchedBatch>,
  calls: number,
  instruments: Instruments,
  eachNs?: Float64Array,
) => Promise<WatchedBatch>;

/** A function to measure, which may bring a meter. */
export type MeteredFunction = UserFunction & { sweepbenchMeter?: Meter };
