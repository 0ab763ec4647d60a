import type { CpuReading } from '../../host/host.js';
import type { Batch } from './batch.js';

/** A function that spent less than this share of its undisturbed time waiting, over this many batches, never waits. */
const NEGLIGIBLE_WAIT = 0.02;
const FEWEST_BATCHES = 8;

/** CPU time comes in microseconds, so a smaller gap to the wall time is rounding. */
const LEAST_ABSENCE_NS = 2000;

/** A smaller excess of CPU time over wall time is the cost of reading the clocks. */
const LEAST_BESIDE_NS = 5e4;

/** Tells the time that a function waits, which is its own, from time that other processes took, which is not. */
export class CpuAccount {
  // Of the batches that nothing preempted.
  #batches = 0;
  #elapsedNs = 0;
  #waitedNs = 0;

  /**
   * Adds the CPU time to a batch, and takes out the wall time in which the process was kept off the processor. That is
   * all of the time not on it, provided that the function itself did not wait. Nothing is dropped for being slow.
   */
  charge(batch: Batch, before: CpuReading, after: CpuReading): void {
    batch.userNs = after.userNs - before.userNs;
    batch.systemNs = after.systemNs - before.systemNs;
    if (after.waits === undefined) return;
    const excessNs = batch.userNs + batch.systemNs - batch.elapsedNs;
    const absentNs = Math.max(-excessNs, 0);
    const waited = after.waits !== before.waits;
    const preempted = after.preemptions !== before.preemptions;
    if (!preempted) {
      this.#batches++;
      this.#elapsedNs += batch.elapsedNs;
      if (waited) this.#waitedNs += absentNs;
    }
    // The collector's and the compiler's threads wait too, so a wait counts only against a function known for them.
    const neverWaits = this.#batches >= FEWEST_BATCHES && this.#waitedNs < this.#elapsedNs * NEGLIGIBLE_WAIT;
    if (neverWaits && excessNs > LEAST_BESIDE_NS) batch.besideNs = excessNs;
    if (absentNs > LEAST_ABSENCE_NS && (!waited || (preempted && neverWaits))) batch.lostNs = absentNs;
    batch.elapsedNs -= batch.lostNs;
  }
}
