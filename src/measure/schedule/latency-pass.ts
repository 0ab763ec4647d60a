// Batches hide a call's tail, and timing every call alone would distort quick ones' mean. So where percentiles are
// asked for, single calls get a pass of their own, once the samples are taken and the function is warm.
import type { Shuffle } from '../../stats/shuffle.js';
import type { Timing } from '../point/measurement.js';
import { type PointOrder, ScheduledPoint } from './scheduled-point.js';

/** The pass' share of a point's time. A process that is one of several takes no more than its samples do, or this. */
const POINT_SHARE = 0.25;
const REPEAT_NS = 250e6;

/** Enough for 200 calls beyond the 99.9th percentile. */
const MOST_CALLS = 200_000;

/** Rivals take this many turns each, so that a slow spell of the machine is not one's tail alone. */
const TURNS = 4;

/** The time that a point keeps back from its samples for the pass; 0 where it gets none. */
export function latencyReserveNs({ task, allowance }: ScheduledPoint): number {
  // Calls in flight are timed one by one all along.
  if (!task.settings.latency || task.settings.mode) return 0;
  return Math.min(allowance.totalNs * POINT_SHARE, Math.max(allowance.samplingNs, REPEAT_NS));
}

/** Times the single calls of those points that ask for it. What it finds comes back when they are closed. */
export async function measureLatency(
  points: ScheduledPoint[],
  shuffle: Shuffle,
  timingOf: (point: ScheduledPoint) => Timing | undefined,
): Promise<void> {
  const asking = points.filter(latencyReserveNs);
  const endsNs = new Map(asking.map((point) => [point, point.spentNs + latencyReserveNs(point)]));
  for (let turn = 0; turn < TURNS && asking.length > 0; turn++) {
    const orders = shuffle(asking).map((point): PointOrder<'singles'> => {
      // A call too slow for one turn gets the time of those that it missed.
      const allowedNs = ((endsNs.get(point) as number) - point.spentNs) / (TURNS - turn);
      const { machine, total, estimate } = timingOf(point) ?? {};
      const restingLoad = machine && machine.sharedCore.handling !== 'included' ? machine.restingLoad : 0;
      const slowdown = total && estimate ? total.elapsedNs / total.calls / estimate.costNs : 1;
      return [point, { allowedNs, mostCalls: (MOST_CALLS * (turn + 1)) / TURNS, restingLoad, slowdown }];
    });
    await ScheduledPoint.send('singles', orders);
  }
}
