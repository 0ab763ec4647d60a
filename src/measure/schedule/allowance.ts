import { MAX_TIME_MS, type PlannedTask, PRECISION } from '../define/plan.js';

/** What one process may spend on one point, and what it should reach. */
export interface Allowance {
  /** All of its time: hooks, warm-up, samples and the memory pass. */
  totalNs: number;
  /** The time for samples, once it is warm. */
  samplingNs: number;
  precision: number;
  memory: boolean;
  /** Whether another process has measured the point already, so that this one had better end cold than hurry. */
  isSpare?: boolean;
}

/** The allowance of a point that one process measures whole. */
export function wholeAllowance({ settings }: PlannedTask): Allowance {
  const totalNs = settings.runs ? Number.MAX_SAFE_INTEGER : (settings.maxTimeMs ?? MAX_TIME_MS) * 1e6;
  return { totalNs, samplingNs: totalNs, precision: settings.precision ?? PRECISION, memory: settings.memory };
}
