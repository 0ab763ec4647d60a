// The interval beside a time covers a rerun. So it adds what rivals have in common, and a ratio leaves out: the machine.
import type { Point, SharedCore, Wall } from '../../result/result.js';
import { type Estimate, wallOf } from '../../stats/estimate.js';
import { summarize } from '../../stats/summarize.js';
import type { Timing } from './measurement.js';

/** Standard deviations to either side in a 95% interval. */
export const DEVIATIONS = 2;

/** A neighbour slows rivals much alike, so this share of the doubt about it is left in their ratio. */
const OWN_DOUBT = 0.2;

const meanOf = (values: number[]): number => summarize(values).mean;

/** The figures of a point's time, from the processes that timed it. `rawMargin` has the machine's changes of pace left in. */
export function timesOf(
  timings: Timing[],
  samples: number[],
  { costNs, margin, rawMargin }: Omit<Estimate, 'drift'>,
): { wall: Wall } & Pick<Point, 'observedNs' | 'sharedCore'> {
  const observedNs = meanOf(timings.map(({ total }) => total.elapsedNs / total.calls));
  const machines = timings.flatMap(({ machine }) => machine ?? []);
  if (machines.length === 0) return { wall: wallOf(samples, { costNs, margin }), observedNs };
  const doubt = meanOf(machines.map((machine) => machine.doubt));
  const clockMargin = DEVIATIONS * machines[machines.length - 1].clockSpread;
  const ratioMargin = Math.hypot(margin, OWN_DOUBT * doubt);
  const wall = wallOf(samples, { costNs, margin: Math.hypot(Math.max(margin, rawMargin), doubt, clockMargin) });
  const cores = machines.map((machine): SharedCore => machine.sharedCore);
  const { handling } = cores.find((core) => core.handling !== 'avoided') ?? cores[0];
  const sharedCore = { share: meanOf(cores.map(({ share }) => share)), handling };
  return { wall: wall.interval ? { ...wall, ratioMargin } : wall, observedNs, sharedCore };
}
