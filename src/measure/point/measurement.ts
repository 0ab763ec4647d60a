import type { SharedCore } from '../../result/result.js';
import type { CallTimes } from '../../stats/call-times.js';
import type { Estimate } from '../../stats/estimate.js';
import type { Samples } from '../../stats/samples.js';
import type { PlannedTask } from '../define/plan.js';
import type { Facts, Failure, Finding } from '../execute/executor.js';
import type { Batch } from '../timing/batch.js';

/** What the probe of the core showed while a point was timed. */
export interface Machine {
  sharedCore: SharedCore;
  /** How far a neighbour may still have moved the estimate, relative to it. */
  doubt: number;
  /** The load that was taken for rest; 0 where none was seen. */
  restingLoad: number;
  /** The relative standard deviation of the clock speed, over the run so far. */
  clockSpread: number;
}

/** The timed calls that a point's figures rest on. */
export interface Timing {
  total: Batch;
  samples: Samples;
  /** In fixed mode, the time of every call. */
  callTimes?: CallTimes;
  estimate: Estimate;
  /** Whether the time ran out before the function was steady. */
  cold: boolean;
  /** The relative standard deviation that is expected from one process to the next. */
  spread: number;
  /** The time that the samples took, with their refills and hooks. */
  samplingNs: number;
  /** Absent where the core was not probed. */
  machine?: Machine;
}

/** All that one process found of one point. */
export interface Measurement {
  task: PlannedTask;
  facts: Facts;
  /** All the time that it took, and the part of that in the memory pass. */
  spentNs: number;
  memoryNs: number;
  failure?: Exclude<Failure, { status: 'aborted' }>;
  firstCallNs?: number;
  /** Absent after a failure, and where the calls were too quick for the clock. */
  timing?: Timing;
  /** How many calls were timed. */
  calls: number;
  /** What an empty function costs, where the point is quick enough for that to matter. */
  emptyCallNs?: number;
  findings?: Finding<'close'>;
}
