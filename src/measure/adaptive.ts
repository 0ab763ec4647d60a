// Adaptive mode. Points are visited in shuffled rounds, so that whatever the machine does falls on all alike.
// A few rounds make an epoch, after which each point is estimated and those that are precise enough leave.
import { pauseShare } from '../wasm/statistics.js';
import type { Context } from './context.js';
import { estimateTogether, isDrifting, isEarly, isSettled, leftNs } from './settling.js';
import { batchNsOf, callNsOf, runSpan, warmFor } from './span.js';
import type { Trial } from './trial.js';
import { findKeepers, findLeads } from './warm-up.js';

/** An epoch has this many rounds, or fewer where calls are so slow that one would take more than this share of the time. */
const ROUNDS_AN_EPOCH = 8;
const EPOCH_SHARE = 0.016;

/** A visit lasts at least this share of the time so far, which keeps the count of rounds logarithmic. */
const VISIT_SHARE = 0.002;

/** Most code is back at full speed this long after another point ran. Calls of eight times this do not notice. */
const LEAST_LEAD_NS = 30e3;

/** A function that keeps threads at work in more than this share of its visits has threads of its own. */
const MOST_SKIPPED = 0.06;

/** How many finished points stay in the rounds, so that the others can tell their own changes from the machine's. */
const COMPANIONS = 3;

/** A point that spends this share of its time in pauses of this length is measured apart, in visits of this share. */
const PAUSING_SHARE = 0.05;
const PAUSE_NS = 1e6;
const LONG_VISIT_SHARE = 0.04;
const LONG_VISITS_A_TURN = 6;

/** Measures a block of points in adaptive mode. */
export class AdaptiveRounds {
  readonly #trials: Trial[];
  readonly #context: Context;
  readonly #settled = new Set<Trial>();
  #epoch = 0;
  #visits = 0;
  #last?: Trial;

  constructor(trials: Trial[], context: Context) {
    this.#trials = trials;
    this.#context = context;
  }

  /** The most time that a point may still take. */
  remainingNs(trial: Trial): number {
    return this.#settled.has(trial) ? 0 : Math.max(leftNs(trial), 0);
  }

  /** Measures the unfinished points of some combinations for one epoch. */
  async step(combinations: Trial[][]): Promise<void> {
    if (this.#epoch === 0) {
      await findKeepers(this.#trials, this.#context);
      await findLeads(this.#trials);
    }
    const unfinished = combinations.flat().filter((trial) => this.remainingNs(trial) > 0);
    const calm = unfinished.filter((trial) => !trial.pausing);
    if (calm.length > 0) await this.#shortVisits(calm, combinations);
    else await this.#longVisits(unfinished);
    this.#epoch++;
  }

  async #shortVisits(calm: Trial[], combinations: Trial[][]): Promise<void> {
    const available = (trials: Trial[]): Trial[] =>
      trials.filter((trial) => this.#settled.has(trial) && !trial.pausing && leftNs(trial) > 0).slice(0, COMPANIONS);
    const rivals = combinations.filter((cases) => cases.some((trial) => calm.includes(trial))).flatMap(available);
    const company = calm.length + rivals.length > COMPANIONS ? rivals : [...rivals, ...available(this.#trials)];
    const visited = [...new Set([...calm, ...company])];

    const shares = calm.map((trial) => Math.max(callNsOf(trial), batchNsOf(trial), trial.leadNs) / trial.budgetNs);
    for (let round = Math.min(EPOCH_SHARE / Math.max(...shares), ROUNDS_AN_EPOCH); round > 0; round--) {
      for (const trial of this.#context.shuffle(visited)) {
        if (leftNs(trial) > 0) await trial.attempt(() => this.#visit(trial));
      }
    }
    for (const trial of visited) trial.tally.closeEpoch(this.#epoch);
    estimateTogether(this.#trials.filter((trial) => !trial.pausing));
    this.#setPausingApart(visited);
    for (const trial of calm) {
      // A function that is still getting quicker was not warm: its samples so far are warm-up.
      if (isEarly(trial) && isDrifting(trial) && (trial.estimate?.drift ?? 0) < 0) trial.restart();
      else if (isSettled(trial, this.#trials.length)) this.#settled.add(trial);
    }
    // Later epochs refine the machine's pace, and with it the intervals of points that have already left.
    for (const trial of this.#settled)
      if (!trial.stopped && !isSettled(trial, this.#trials.length)) this.#settled.delete(trial);
  }

  #setPausingApart(visited: Trial[]): void {
    const { host, resolutionNs } = this.#context;
    const shares = visited.map((trial) => pauseShare(trial.tally.samples, Math.max(PAUSE_NS, 2 * resolutionNs)));
    // Without a scheduler's word, pauses that even the calmest point has are the machine's.
    const machineShare = host.cpu?.().waits === undefined ? 3 * Math.min(...shares) : 0;
    const pausing = visited.filter((trial, i) => isEarly(trial) && shares[i] > PAUSING_SHARE + machineShare);
    if (pausing.length === 0 || this.#trials.length === 1) return;
    for (const trial of pausing) trial.pausing = true;
    // Some of those pauses may have been another point's garbage, so whoever has the time starts again.
    for (const trial of visited.filter(isEarly)) {
      trial.restart();
      this.#settled.delete(trial);
    }
  }

  /** Notes whose visit it is, and returns whether another point ran in between. */
  #arrive(trial: Trial): boolean {
    const interrupted = this.#last !== trial;
    this.#last = trial;
    return interrupted;
  }

  async #visit(trial: Trial): Promise<void> {
    const batchNs = batchNsOf(trial);
    const grownNs = this.#settled.has(trial) ? 0 : trial.tally.samples.totalNs * VISIT_SHARE;
    // Lengths vary by the golden ratio's multiples, so that they never fall in step with a function's own cycle.
    const stretch = 0.75 + ((this.#visits++ * 0.618034) % 1) / 2;
    const leadNs = this.#arrive(trial) ? Math.max(trial.leadNs, LEAST_LEAD_NS) : 0;
    if (leadNs > callNsOf(trial) / 8) await runSpan(trial, leadNs * stretch);
    const spanNs = Math.max(batchNs, trial.leadNs, grownNs) * stretch;
    if (trial.spentNs >= trial.budgetNs) return;

    const { memory } = this.#context.host;
    const usedBefore = memory?.watch ? memory.used() : Number.NaN;
    const visit = await runSpan(trial, spanNs);
    // A thread at work with no collection is the compiler, which stalls the calls and is gone in steady state.
    const uncollected = (memory?.used() ?? 0) >= usedBefore;
    const { tally } = trial;
    if (uncollected && visit.accompanied && trial.skippedVisits < 2 + tally.batches * MOST_SKIPPED) {
      trial.skippedVisits++;
      return;
    }
    tally.add(visit);
    if (uncollected) tally.compilingNs += visit.besideNs;
  }

  /** A point with pauses gets the collector to itself for a good while, so that it pays for its own garbage alone. */
  async #longVisits(pausing: Trial[]): Promise<void> {
    for (const trial of this.#context.shuffle(pausing)) {
      const spanNs = trial.budgetNs * LONG_VISIT_SHARE;
      await trial.attempt(async () => {
        if (this.#arrive(trial)) {
          // By the clock first, since the pauses' share may not be known yet; then by count, so as not to end on one.
          await warmFor(trial, spanNs / 2);
          await runSpan(trial, spanNs / 2);
        }
        for (let visit = 0; visit < LONG_VISITS_A_TURN && leftNs(trial) > 0; visit++) {
          trial.tally.add(await runSpan(trial, spanNs));
          trial.tally.closeEpoch();
        }
      });
      estimateTogether([trial]);
      if (isSettled(trial, this.#trials.length)) this.#settled.add(trial);
    }
  }
}
