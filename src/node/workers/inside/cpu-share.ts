// From a few batches that had stamps around them to the share of its wall time that a function spends on a processor.

/** A batch between two stamps. */
export interface StampedTime {
  wallNs: number;
  mainNs: number;
  otherNs: number;
}

/** What the stamps themselves are worth. */
export interface StampQuality {
  /** The main thread's time between two stamps with nothing in between. */
  overheadNs: number;
  otherStepNs: number;
}

/** A stamp that follows real work costs more than one that follows another, by up to this share. */
const OVERHEAD_DOUBT = 0.3;

/** A figure is given where that doubt is within the first share of the wall time, and rounding within the second. */
const MOST_DOUBT = 0.05;
const MOST_ROUNDING = 0.1;

/** Other threads count from this share of the main thread's time. Below, they are the compiler's and the browser's. */
const OTHERS_OF_MAIN = 0.5;

/** Idle threads catch a step of their clock now and then. It is ignored up to this share of the wall time. */
const STRAY_STEP_SHARE = 0.25;

/** A main thread that is busy for this share of the time is not waiting for others. */
const BUSY_SHARE = 0.5;

/** CPU time over wall time, or why that cannot be told: the batches are too short for a stamp, or for the threads' clock. */
export function cpuShareOf(
  batches: StampedTime[],
  { overheadNs, otherStepNs }: StampQuality,
): number | 'too short' | 'threads' {
  const sum = (name: keyof StampedTime): number => batches.reduce((total, batch) => total + batch[name], 0);
  const [wallNs, otherNs, stampsNs] = [sum('wallNs'), sum('otherNs'), batches.length * overheadNs];
  if (!(OVERHEAD_DOUBT * stampsNs < MOST_DOUBT * wallNs)) return 'too short';
  const mainNs = Math.min(Math.max(sum('mainNs') - stampsNs, 0), wallNs);
  const isStrayStep = otherNs < Math.min(1.5 * otherStepNs, STRAY_STEP_SHARE * wallNs);
  if (isStrayStep || otherNs < OTHERS_OF_MAIN * mainNs) return mainNs / wallNs;
  // User and system time are each rounded at both ends of a batch.
  const deviationNs = otherStepNs * Math.sqrt(batches.length / 3);
  if (2 * deviationNs < MOST_ROUNDING * Math.max(mainNs + otherNs, wallNs)) return (mainNs + otherNs) / wallNs;
  return mainNs > BUSY_SHARE * wallNs && otherNs < 3 * deviationNs ? mainNs / wallNs : 'threads';
}
