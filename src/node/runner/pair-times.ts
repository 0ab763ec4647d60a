// A pair's ratio is of all its batches, since a neighbour on the core slows both sides alike. The times that are shown
// beside it should still be near those of `run`, so one correction is made to both, which leaves the ratio as it is.
import type { Measurement } from '../../measure/point/measurement.js';
import type { Point, Wall } from '../../result/result.js';
import { marginOf, wallOf } from '../../stats/estimate.js';
import { sum } from '../../stats/sum.js';

/** With more CPU time than this for its wall time, a function may be its own neighbour. */
const MOST_CPU_SHARE = 1.5;

/** By how much of its time the probe says that a side was slowed. */
function delayOf({ timing }: Measurement): number {
  if (!timing?.machine?.restingLoad) return 0;
  const { userNs, systemNs, elapsedNs } = timing.total;
  return userNs + systemNs > MOST_CPU_SHARE * elapsedNs ? 0 : timing.machine.doubt;
}

function dividedBy(wall: Wall, factor: number): Wall {
  const samples = wall.samples.map((ns) => ns / factor);
  return { ...wall, ...wallOf(samples, { costNs: wall.estimate / factor, margin: marginOf(wall) }) };
}

/** The points that were made of a pair's measurements, with the neighbour's cost taken out. */
export function withoutNeighbour(points: Point[], both: Measurement[]): Point[] {
  const factor = 1 + sum(both.map(delayOf)) / both.length;
  return points.map((point) => (point.wall && factor > 1 ? { ...point, wall: dividedBy(point.wall, factor) } : point));
}
