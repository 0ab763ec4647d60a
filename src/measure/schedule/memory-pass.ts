import { groupBy } from '../../result/group.js';
import { sum } from '../../stats/sum.js';
import { memoryPassNs, sweepMemoryLeftNs } from './memory-time.js';
import { ScheduledPoint } from './scheduled-point.js';

/** The share of a point's pass that goes to allocation. The rest is for retention, which must force collections. */
const ALLOCATION_SHARE = 0.33;

/** Past its first few readings, allocation is watched for this share of the time that the point's samples take. */
const CLOSER_MEAN_SHARE = 0.04;

/** Orders a sweep's memory passes, and keeps them within their share of its time. */
export class MemoryPasses {
  #memoryNs = 0;
  #otherNs = 0;

  /** Measures points that have their samples. Each will be timed in about `repeats` processes, and probed in this one. */
  async measure(points: [point: ScheduledPoint, callNs: number][], repeats: number): Promise<void> {
    const spentNs = (): number => sum(points.map(([point]) => point.spentNs));
    const startNs = spentNs();
    this.#otherNs += sum(points.map(([point]) => (point.allowance.memory ? point.spentNs * repeats : 0)));
    const passes = points
      .map(([point, callNs]) => ({ point, passNs: memoryPassNs(point.allowance, callNs) }))
      .filter(({ point, passNs }) => passNs > 0 && point.executor.facts.hasMemory);
    // All allocation first, since a full collection throws optimised code away.
    await ScheduledPoint.send(
      'allocation',
      passes.map(({ point, passNs }) => [
        point,
        { allowedNs: passNs * ALLOCATION_SHARE, wantedNs: point.spentNs * repeats * CLOSER_MEAN_SHARE },
      ]),
    );
    for (const inOneProcess of groupBy(passes, ({ point }) => point.executor)) {
      const memoryNs = this.#memoryNs + spentNs() - startNs;
      const leftNs = sweepMemoryLeftNs(memoryNs, this.#otherNs, inOneProcess[0].point.allowance);
      await ScheduledPoint.send(
        'retention',
        inOneProcess.map(({ point, passNs }) => [
          point,
          { allowedNs: passNs * (1 - ALLOCATION_SHARE), turnNs: leftNs },
        ]),
      );
    }
    this.#memoryNs += spentNs() - startNs;
  }
}
