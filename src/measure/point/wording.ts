import type { PointError } from '../../result/result.js';

/** What the settings that advice speaks of are called, where the user sets them. */
export interface Wording {
  maxTime: string;
  runs: string;
  timeout: string;
  /** What to do for a narrower interval than one process can give. */
  moreProcesses: string;
}

/** For `benchmark()`. */
export const KEYS: Wording = {
  maxTime: 'maxTimeMs',
  runs: 'runs',
  timeout: 'timeoutMs',
  moreProcesses: 'measure it with sweepbench run, which uses several processes',
};

/** The error of a point that ran out of time. */
export function timeoutError(phase: string, timeoutMs: number, wording: Wording): PointError {
  return { phase, message: `did not finish within ${timeoutMs} ms: raise ${wording.timeout} if it needs longer` };
}
