import { Samples } from '../stats/samples.js';
import { findBlips, type Timings } from '../wasm/statistics.js';
import type { Batch } from './batch.js';

/** Samples kept of a point: enough to draw a distribution, and in fixed mode every run of any usual count. */
const ADAPTIVE_SAMPLES = 128;
const FIXED_SAMPLES = 1000;

/** The timed calls that a point's figures rest on. */
export class Tally {
  readonly samples: Samples;
  /** Totals by epoch, which line up with those of the points measured alongside. */
  readonly epochs: Required<Timings> = { elapsedNs: [], calls: [], blipNs: [], exposedNs: [] };
  userNs = 0;
  systemNs = 0;
  batches = 0;
  /** The part of the CPU time that other threads took in visits with no collection. */
  compilingNs = 0;
  /** The visits of the epoch that is open. Fixed mode has no epochs. */
  readonly #visits?: Timings;

  constructor(fixed: boolean) {
    this.samples = new Samples(fixed ? FIXED_SAMPLES : ADAPTIVE_SAMPLES);
    if (!fixed) this.#visits = { elapsedNs: [], calls: [] };
  }

  add({ elapsedNs, calls, userNs, systemNs, batches }: Batch): void {
    this.samples.add(elapsedNs, calls);
    this.#visits?.elapsedNs.push(elapsedNs);
    this.#visits?.calls.push(calls);
    this.userNs += userNs;
    this.systemNs += systemNs;
    this.batches += batches;
  }

  /** Files the visits since the last time under an epoch: by default the next. */
  closeEpoch(epoch = this.epochs.calls.length): void {
    const visits = this.#visits;
    if (!visits?.calls.length) return;
    const [blipNs, exposedNs] = findBlips(visits);
    const drain = (values: number[]): number => values.splice(0).reduce((sum, value) => sum + value);
    const totals = { elapsedNs: drain(visits.elapsedNs), calls: drain(visits.calls), blipNs, exposedNs };
    for (const [key, values] of Object.entries(this.epochs)) {
      while (values.length < epoch) values.push(0);
      values.push(totals[key as keyof Timings]);
    }
  }
}
