// The interval beside a time covers a rerun. So it adds what rivals have in common, and a ratio leaves out: the machine.
import type { Point, Wall } from '../../result/result.js';
import { type Estimate, wallOf } from '../../stats/estimate.js';
import { summarizeOwn } from '../../stats/summarize.js';
import type { Machine, Timing } from './measurement.js';

/** Standard deviations to either side in a 95% interval. */
export const DEVIATIONS = 2;

/** A neighbour slows rivals much alike, so this share of the doubt about it is left in their ratio. */
const OWN_DOUBT = 0.2;

const meanOf = (values: number[]): number => summarizeOwn(values).mean;

const machinesOf = (timings: Timing[]): Machine[] => timings.flatMap(({ machine }) => machine ?? []);

/** What some processes observed of a point, with a neighbour's cost left in. */
export function observationsOf(timings: Timing[]): Pick<Point, 'observedNs' | 'sharedCore'> {
  const observedNs = meanOf(timings.map(({ total }) => total.elapsedNs / total.calls));
  const cores = machinesOf(timings).map(({ sharedCore }) => sharedCore);
  const worst = cores.find(({ handling }) => handling !== 'avoided') ?? cores[0];
  return worst
    ? { observedNs, sharedCore: { ...worst, share: meanOf(cores.map(({ share }) => share)) } }
    : { observedNs };
}

/** A point's time, from the processes that timed it. `rawMargin` has the machine's changes of pace left in. */
export function wallFor(timings: Timing[], samples: number[], estimate: Omit<Estimate, 'drift'>): Wall {
  const { costNs, margin, rawMargin } = estimate;
  const machines = machinesOf(timings);
  if (machines.length === 0 || !(margin >= 0)) return wallOf(samples, estimate);
  const doubt = meanOf(machines.map((machine) => machine.doubt));
  const clockMargin = DEVIATIONS * machines[machines.length - 1].clockSpread;
  const wall = wallOf(samples, { costNs, margin: Math.hypot(Math.max(margin, rawMargin), doubt, clockMargin) });
  return { ...wall, ratioMargin: Math.hypot(margin, OWN_DOUBT * doubt) };
}
