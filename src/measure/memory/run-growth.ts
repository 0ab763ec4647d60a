// Fixed mode makes no call beyond its runs, so growth is read around the last of those.
import type { Host } from '../../host/host.js';
import type { WatchedBatch } from '../timing/batch.js';
import { LEAK_BYTES } from './readings.js';
import { type Subject, watch } from './subject.js';
import { PAGE_END_BYTES } from './use-readings.js';

/** Forced collections cost milliseconds, so they go around the last runs only, and take at most this share of the time. */
const COLLECTED_RUNS = 3;
const COLLECTION_SHARE = 0.25;

/** Allocation is the mean of the later half of the runs, which no longer pay for compiling, and of this many at most. */
const MOST_AVERAGED_RUNS = 4096;

/** What we keep of a run beside its output: its readings, and their places in lists. */
const RECORD_BYTES = 600;

/** A quicker call is over before the compiler could help it, so the compiler can be held while its growth is read. */
const HELD_CALL_NS = 2e6;

/** What a process may spend on them before any timed run has earned more. */
const FIRST_ALLOWANCE_NS = 1e9;

/** Watches the runs of fixed mode, and keeps the account of their forced collections. */
export class RunWatcher {
  readonly #host: Host;
  /** Held until the next, so that a batch, and the engine's record of its shape, are alive at both collections. */
  readonly #held: WatchedBatch[] = [];
  #allowanceNs = FIRST_ALLOWANCE_NS;

  constructor(host: Host) {
    this.#host = host;
  }

  /** Makes one watched run. `observe` takes its output, and returns the bytes that it keeps of it. */
  async run(
    subject: Subject,
    runsLeft: number,
    isFirst: boolean,
    observe: () => Promise<number>,
  ): Promise<WatchedBatch> {
    const holds = subject.caller.pace.callNs < HELD_CALL_NS && runsLeft <= COLLECTED_RUNS && this.#allowanceNs > 0;
    if (holds) subject.probe.holdCompiler?.(true);
    try {
      return await this.#watch(subject, runsLeft, isFirst, observe);
    } finally {
      if (holds) subject.probe.holdCompiler?.(false);
    }
  }

  async #watch(
    subject: Subject,
    runsLeft: number,
    isFirst: boolean,
    observe: () => Promise<number>,
  ): Promise<WatchedBatch> {
    const { runs = 0 } = subject.caller.task.plan;
    const isLate = runsLeft <= COLLECTED_RUNS;
    // A fresh page costs two young collections, which a sweep of thousands of small points would feel.
    const needsPage = isLate && (subject.readings.use.allocated ?? 0) > PAGE_END_BYTES;
    if (runsLeft === Math.min(Math.ceil(runs / 2), MOST_AVERAGED_RUNS)) subject.readings.restartUse();
    // Code that one collection throws away is freed only by the next.
    if (runsLeft === COLLECTED_RUNS && !isFirst && this.#allowanceNs > 0) this.#collect(subject);
    const level = isLate && this.#allowanceNs > 0 ? this.#collect(subject) : undefined;
    const batch = await watch(subject, level !== undefined ? 'collected' : needsPage ? 'fresh page' : 'as it is');
    this.#held[0] = batch;
    this.#allowanceNs += batch.elapsedNs * COLLECTION_SHARE;
    const keptBytes = await observe();
    // What the very first call leaves behind is its own compiled code.
    if (level !== undefined && !isFirst) {
      const growthBytes = this.#collect(subject) - level - keptBytes - RECORD_BYTES;
      // A fall is code that the engine freed, which would hide a leak. One such reading can be spared.
      if (growthBytes < -LEAK_BYTES && subject.readings.retained.length === COLLECTED_RUNS - runsLeft) return batch;
      // Growth beyond what the call allocated is the engine's, compiling this code.
      subject.readings.addGrowth(Math.min(growthBytes, batch.memory?.allocated ?? growthBytes), 1);
    }
    return batch;
  }

  #collect({ probe }: Subject): number {
    const start = this.#host.now();
    const level = probe.collect();
    this.#allowanceNs -= this.#host.now() - start;
    return level;
  }
}
