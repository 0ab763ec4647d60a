import { median } from 'd3-array';

/** What a tool says of one workload. */
export interface Reading {
  ns: number;
  interval?: [number, number] | null;
  cpuNs?: number;
  allocated?: number | null;
  peak?: number | null;
  retained?: number | null;
  warnings?: string[];
}

/** Named figures; null where a tool gives no answer. */
export type Score = Record<string, number | null>;

/** The size of a relative error, in percent. */
export function percentOff(value: number, truth: number): number {
  return 100 * Math.abs(value / truth - 1);
}

/** The cost of a step must be the same at every point, so the spread around its median is the tool's error. */
export function scorePerStep(steps: number[], readings: Reading[]): Score {
  const unit = median(readings, (reading, i) => reading.ns / steps[i]) as number;
  const errors = readings.map((reading, i) => percentOff(reading.ns, unit * steps[i]));
  const held = readings.filter(
    ({ interval }, i) => interval && interval[0] <= unit * steps[i] && unit * steps[i] <= interval[1],
  );
  return {
    'median error %': median(errors) as number,
    'worst error %': Math.max(...errors),
    'intervals hold %': readings.every((reading) => reading.interval) ? (100 * held.length) / readings.length : null,
  };
}

/** As `scorePerStep`, and how many neighbours in cost are ranked the wrong way round. */
export function scoreLadder(steps: number[], readings: Reading[]): Score {
  const ranked = steps.map((count, i) => [count, readings[i].ns]).sort((a, b) => a[0] - b[0]);
  const misranked = ranked.filter(([, ns], i) => i > 0 && ns <= ranked[i - 1][1]).length;
  return { ...scorePerStep(steps, readings), misranked };
}
