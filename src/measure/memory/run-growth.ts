// Fixed mode makes no call beyond its runs, so growth is read around the last of those.
import type { Host } from '../../host/host.js';
import type { WatchedBatch } from '../timing/batch.js';
import { type Subject, watch } from './subject.js';

/** Forced collections cost milliseconds, so they go around the last runs only, and take at most this share of the time. */
const COLLECTED_RUNS = 2;
const COLLECTION_SHARE = 0.25;

/** What a process may spend on them before any timed run has earned more. */
const FIRST_ALLOWANCE_NS = 1e9;

/** Watches the runs of fixed mode, and keeps the account of their forced collections. */
export class RunWatcher {
  readonly #host: Host;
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
    const level = runsLeft <= COLLECTED_RUNS && this.#allowanceNs > 0 ? this.#collect(subject) : undefined;
    const batch = await watch(subject, 1, level !== undefined);
    this.#allowanceNs += batch.elapsedNs * COLLECTION_SHARE;
    const keptBytes = await observe();
    // What the very first call leaves behind is its own compiled code.
    if (level !== undefined && !isFirst) {
      const growthBytes = this.#collect(subject) - level - keptBytes;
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
