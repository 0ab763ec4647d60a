// The line between deciding and doing. The scheduler gives orders, and an executor carries them out in the process
// or page that holds the user's code. Orders and answers are plain data, so it makes no difference where that is.
import type { Calibration } from '../../host/clock.js';
import type { Losses } from '../../host/guard.js';
import type { Environment, Json, PointError, Work } from '../../result/result.js';
import type { Distribution } from '../../stats/call-times.js';
import type { AllocationPlan } from '../memory/allocation.js';
import type { MemoryFindings } from '../memory/readings.js';
import type { Batch } from '../timing/batch.js';
import type { SinglesPlan } from '../timing/single-calls.js';
import type { Visit, VisitPlan } from '../timing/visit.js';
import type { ComparedOutput } from './output-sketcher.js';

/** What a point's outputs showed. */
export interface Observations extends ComparedOutput {
  work?: Work;
  outputs: Json[];
  /** The mean of each metric, and the names of those that were not numbers. */
  metrics: Record<string, number>;
  badMetrics: string[];
  /** What kind of work the function returned undone, if it did: `a generator`. */
  unconsumed?: string;
  /** Whether its work goes on after it has returned. */
  isPending?: boolean;
  /** Whether its later outputs settled on something else than its first. */
  outputChanged?: boolean;
  /** Whether its first output was null or undefined. */
  returnedNothing?: boolean;
}

/** What a point with `latency` adds. */
export interface SingleCalls {
  singles?: Distribution;
  /** The clock measured anew. At the start of a process, the code that reads it is several times slower. */
  warmClock?: Calibration;
}

/** What a page adds, whose CPU clock is too slow to be read around every batch. */
export interface SampledCpu {
  /** CPU time over wall time, in the batches around which it was read. */
  cpuShare?: number;
}

/** What else is known of a point at its end. */
export interface Closing {
  memory: MemoryFindings | null;
  losses: Losses;
  hasSetupEach?: boolean;
}

/** For each action, what its order says and what it finds. */
export interface Actions {
  /** Runs `setup`. One that returns nothing works by side effect. */
  open: [object, { bytes: number; bySideEffect: boolean }];
  /** Makes the `warmup` calls, then the first run, or in adaptive mode two calls. One over `slowNs` gets no memory pass. */
  begin: [{ slowNs: number; memory: boolean }, { firstCallNs: number; batch: Batch; callNs: number }];
  visit: [VisitPlan, Visit];
  /** Makes one run of fixed mode. */
  run: [object, Batch];
  /** Times calls one by one, for their percentiles. */
  singles: [SinglesPlan, undefined];
  /** Finds whether the point's objects outlive its calls. */
  survivors: [{ batchNs: number }, boolean];
  /** Sees what its outputs have become. */
  lateOutputs: [object, undefined];
  /** Times an empty function beside it. */
  emptyCall: [object, number];
  allocation: [AllocationPlan, undefined];
  /** `turnNs` is the most for all the points of the turn together. */
  retention: [{ allowedNs: number; turnNs: number }, undefined];
  /** Runs `teardown`, also after a failure, and forgets the point. */
  close: [object, Observations & SingleCalls & SampledCpu & Closing];
}

export type Action = keyof Actions;

/** An order for the point of this index. */
export type Order<Name extends Action> = Actions[Name][0] & { index: number };

export type Finding<Name extends Action> = Actions[Name][1];

/** Why a point stopped. */
export type Failure =
  { status: 'error'; error: PointError } | { status: 'timeout'; phase: string } | { status: 'aborted' };

/** What came of an order. It has no finding where the point failed, now or before. */
export interface Answer<Name extends Action> {
  /** All the time that it took. */
  spentNs: number;
  finding?: Finding<Name>;
  failure?: Failure;
}

/** What an executor's process can measure. */
export interface Facts {
  environment: Omit<Environment, 'seed'>;
  clock: Calibration;
  hasCpu: boolean;
  hasMemory: boolean;
  /** Whether the `survivors` action can tell. */
  seesSurvivors: boolean;
  /** Whether the system says when the process was kept off the processor. */
  seesPreemption: boolean;
  /** How long a turn must be to repay the cost of asking for it. */
  leastTurnNs: number;
}

/** Carries out orders, in the order given. One call is one turn: nothing else is timed meanwhile. */
export interface Executor {
  readonly facts: Facts;
  execute<Name extends Action>(action: Name, orders: Order<Name>[]): Promise<Answer<Name>[]>;
}
