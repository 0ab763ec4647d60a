import type { Point } from '../../result/result.js';
import { CPU_STEP_NS, type Usage } from './system-time.js';

/** Below five steps of `time`, its rounding is over a tenth of the figure. */
export const LEAST_CPU_NS = 5 * CPU_STEP_NS;

/** The mean CPU time and the highest peak of memory over the runs of one point. */
export class UsageTotals {
  #runs = 0;
  #userNs = 0;
  #systemNs = 0;
  #peakBytes = 0;

  add({ userNs, systemNs, peakBytes }: Usage): void {
    this.#runs++;
    this.#userNs += unrounded(userNs);
    this.#systemNs += unrounded(systemNs);
    this.#peakBytes = Math.max(this.#peakBytes, peakBytes);
  }

  /** The fields of the point. */
  summary(): Pick<Point, 'cpu' | 'memory'> {
    const [user, system] = [this.#userNs / this.#runs, this.#systemNs / this.#runs];
    return {
      cpu: user + system >= LEAST_CPU_NS ? { estimate: user + system, user, system } : null,
      memory: this.#peakBytes > 0 ? { allocated: null, peak: this.#peakBytes, retained: null } : null,
    };
  }
}

/** A reading that was cut down to a step is, on average, half a step short. */
function unrounded(readNs: number): number {
  return readNs > 0 ? readNs + CPU_STEP_NS / 2 : 0;
}
