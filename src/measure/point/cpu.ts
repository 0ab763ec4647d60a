import type { Cpu } from '../../result/result.js';
import type { Measurement } from './measurement.js';

/** The compiler works in bursts. Threads that are busy for this share of the time are the function's own. */
const OWN_THREADS_SHARE = 0.5;

/** The CPU time of a call in one process; null where it is not measured, or was too short to see. */
export function cpuOf({ timing, facts, task, findings }: Measurement): Cpu | null {
  if (!timing || !facts.hasCpu || !task.settings.cpu || findings?.losses.cpu) return null;
  const { userNs, systemNs, besideNs, elapsedNs, batches } = timing.total;
  const readNs = userNs + systemNs;
  const compilingNs = !task.settings.runs && besideNs < elapsedNs * OWN_THREADS_SHARE ? besideNs : 0;
  // As a share of the wall time, so that what was done for the machine's pace is done here too.
  const estimate = ((readNs - compilingNs - batches * facts.clock.cpuOverheadNs) * timing.estimate.costNs) / elapsedNs;
  if (!(estimate > 0)) return null;
  const user = (estimate * userNs) / readNs;
  return { estimate, user, system: Math.max(estimate - user, 0) };
}
