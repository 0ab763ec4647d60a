import { MAX_TIME_MS, type PlannedTask, PRECISION } from '../define/plan.js';
import type { VisitKind } from './visits.js';

/** What one process may spend on one point, and what it should reach. */
export interface Allowance {
  /** All of its time: hooks, warm-up, samples and the memory pass. */
  totalNs: number;
  /** The time for samples, once it is warm. */
  samplingNs: number;
  precision: number;
  memory: boolean;
  /** For how long a library should run before it is timed, in a process of its own. */
  runInNs?: number;
  /**
   * Whether it is one side of a comparison. The other runs much the same code, so in brief turns a neighbour on the core
   * slows both alike. All batches then count, and nothing is waited for.
   */
  isSide?: boolean;
  /** Its kind of visit, where that is not left to its turns to show. */
  visitKind?: VisitKind;
}

/** The allowance of a point that one process measures whole. */
export function wholeAllowance({ settings }: PlannedTask): Allowance {
  const totalNs = settings.runs ? Number.MAX_SAFE_INTEGER : (settings.maxTimeMs ?? MAX_TIME_MS) * 1e6;
  return { totalNs, samplingNs: totalNs, precision: settings.precision ?? PRECISION, memory: settings.memory };
}
