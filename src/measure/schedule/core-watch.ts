import { Samples } from '../../stats/samples.js';
import { summarizeOwn } from '../../stats/summarize.js';
import { restingBin } from '../../wasm/statistics.js';
import { isAtRest } from '../timing/core-reader.js';
import type { Visit } from '../timing/visit.js';

/** Bins of half a percent, for loads from a seventh to seven. */
const BINS_A_LOG = 200;
const BINS = 800;

/** The clock speed is kept as the means of this many stretches of the run at most. */
const STRETCHES = 64;

/** A core that has been shared for this long may stay so, and is not waited for. */
const PATIENCE_NS = 4e9;

const binOf = (load: number): number => Math.round(Math.log(load) * BINS_A_LOG) + BINS / 2;

/** What the probe has shown of the machine, in all the processes of one runtime. */
export class CoreWatch {
  readonly #counts = new Float64Array(BINS);
  readonly #steps = new Samples(STRETCHES);
  #restingBin: number;
  #sharedForNs = 0;

  /** `restingLoad` is one that was seen earlier. It holds until the readings show a lower one. */
  constructor(restingLoad = 0) {
    this.#restingBin = restingLoad && binOf(restingLoad);
  }

  /** The probe's load while the core is ours; 0 until that has been seen, and again if it proves not to have been. */
  get restingLoad(): number {
    return this.#restingBin && Math.exp((this.#restingBin - BINS / 2) / BINS_A_LOG);
  }

  /** For how much of the latest timed work the core has been shared without a break. */
  get sharedForNs(): number {
    return this.#sharedForNs;
  }

  get isWorthWaiting(): boolean {
    return this.#sharedForNs < PATIENCE_NS;
  }

  /** The relative standard deviation of the clock speed over the run. */
  get clockSpread(): number {
    if (this.#steps.calls.length < 2) return 0;
    const { mean, sd } = summarizeOwn(this.#steps.costsNs());
    return (sd ?? 0) / mean;
  }

  add(visits: Visit[]): void {
    const loads = visits.flatMap(({ probed }) => probed?.loads ?? []);
    if (loads.length === 0) return;
    for (const load of loads) this.#counts[binOf(load)]++;
    this.#restingBin = restingBin(this.#counts, this.#restingBin);
    const resting = loads.filter((load) => isAtRest(load, this.restingLoad));
    for (const { probed, elapsedNs } of visits) {
      this.#sharedForNs += elapsedNs;
      if (probed?.stepNs) this.#steps.add(probed.stepNs, 1);
    }
    if (2 * resting.length > loads.length) this.#sharedForNs = 0;
  }
}
