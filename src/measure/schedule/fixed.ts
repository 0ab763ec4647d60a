// Fixed mode: exactly `warmup + runs` calls of each point, one a round, each timed singly.
import { CallTimes } from '../../stats/call-times.js';
import { estimateCosts } from '../../stats/estimate.js';
import { Samples } from '../../stats/samples.js';
import type { Shuffle } from '../../stats/shuffle.js';
import { sum } from '../../stats/sum.js';
import type { Measurement } from '../point/measurement.js';
import { type Batch, sumBatches } from '../timing/batch.js';
import type { Begun, Rounds } from './rounds.js';
import { type PointOrder, ScheduledPoint } from './scheduled-point.js';

/** Every run of any usual count is kept as a sample. */
const MOST_SAMPLES = 1000;

/** A turn has rounds for about this long, so that the machine's moods fall on all processes, and at most this many runs. */
const TURN_NS = 40e6;
const MOST_RUNS_A_TURN = 500;

interface Runs {
  samples: Samples;
  callTimes: CallTimes;
  total: Batch;
  callNs: number;
}

/** Times the points of a block in fixed mode. */
export class FixedRounds implements Rounds {
  readonly #shuffle: Shuffle;
  readonly #runs = new Map<ScheduledPoint, Runs>();

  constructor(begun: Begun[], shuffle: Shuffle) {
    this.#shuffle = shuffle;
    for (const [point, { batch, callNs }] of begun) {
      const callTimes = new CallTimes(point.task.settings.runs as number);
      this.#runs.set(point, { samples: new Samples(MOST_SAMPLES), callTimes, total: sumBatches([]), callNs });
      this.#add(point, batch);
    }
  }

  #add(point: ScheduledPoint, batch: Batch): void {
    const runs = this.#runs.get(point) as Runs;
    runs.samples.add(batch.elapsedNs, batch.calls);
    runs.callTimes.add(batch.elapsedNs);
    runs.total = sumBatches([runs.total, batch]);
  }

  #runsLeft(point: ScheduledPoint): number {
    return point.failure ? 0 : (point.task.settings.runs ?? 0) - (this.#runs.get(point) as Runs).total.calls;
  }

  callNs(point: ScheduledPoint): number {
    return this.#runs.get(point)?.callNs || 1;
  }

  remainingNs(point: ScheduledPoint): number {
    return this.#runsLeft(point) * this.callNs(point);
  }

  async step(combinations: ScheduledPoint[][]): Promise<void> {
    const points = combinations.flat().filter((point) => this.#runsLeft(point) > 0);
    const roundNs = sum(points.map((point) => this.callNs(point)));
    const orders: PointOrder<'run'>[] = [];
    for (let round = 0; round < Math.min(TURN_NS / roundNs, MOST_RUNS_A_TURN / points.length); round++) {
      const due = points.filter((point) => this.#runsLeft(point) > round);
      if (due.length === 0) break;
      orders.push(...this.#shuffle(due).map((point): PointOrder<'run'> => [point, {}]));
    }
    const before = points.map((point) => [point.spentNs, this.#runsLeft(point)]);
    (await ScheduledPoint.send('run', orders)).forEach((batch, i) => {
      if (batch) this.#add(orders[i][0], batch);
    });
    points.forEach((point, i) => {
      const [spentNs, left] = before[i];
      (this.#runs.get(point) as Runs).callNs = (point.spentNs - spentNs) / (left - this.#runsLeft(point));
    });
  }

  conclude(point: ScheduledPoint): Pick<Measurement, 'timing' | 'calls'> {
    const { samples, callTimes, total } = this.#runs.get(point) as Runs;
    if (total.elapsedNs === 0) return { calls: total.calls };
    const estimate = { ...estimateCosts([samples])[0], costNs: samples.totalNs / samples.totalCalls };
    return {
      calls: total.calls,
      timing: { total, samples, callTimes, estimate, cold: false, spread: 0, samplingNs: point.spentNs },
    };
  }
}
