import type { Batch } from './batch.js';
import type { Caller } from './caller.js';
import { runByClock, runByCount, type SpanLengths } from './span.js';

/** How a point is visited: a refill, of calls that bring its data back into the caches, then the calls that count. */
export interface VisitPlan extends SpanLengths {
  refillNs: number;
  /** Whether the point is still warming up. */
  warming?: boolean;
}

/** A visit's batches, with the load of the core before the first and after each. Further loads follow where they are few. */
export interface Probed {
  elapsedNs: number[];
  calls: number[];
  loads: number[];
  stepNs: number;
}

/** The calls of a visit that count, and what happened around them. */
export interface Visit extends Batch {
  /** The refill's wall time and calls, where there was one. */
  refill?: Pick<Batch, 'calls' | 'elapsedNs'>;
  /** The CPU time of the compiler's, the collector's or the function's own threads, since the last visit in this process. */
  otherThreadsNs: number;
  /** Whether those were at work during it with no collection, as the compiler is. */
  compiling: boolean;
  /** The time that one call takes lately, with its hooks. */
  callNs: number;
  probed?: Probed;
  /** By how much it raised the most memory that the process has ever had. */
  grownBytes?: number;
}

/** Less than this on other threads is the gap between reading two clocks. */
const LEAST_WORK_NS = 30e3;

/** The resting load shows only among many readings, so a slow call is followed by one for each batch that it stood for. */
const MOST_LOADS = 64;

/** Visits a point. */
export async function visit(caller: Caller, plan: VisitPlan): Promise<Visit> {
  const { instruments } = caller;
  const { host, clock, core } = instruments;
  const { memory } = host;
  const peakBytes = host.peakBytes?.();
  const refill = plan.refillNs > 0 ? await runByCount(caller, { ...plan, spanNs: plan.refillNs }) : undefined;
  const usedBefore = memory?.watch ? memory.used() : Number.NaN;
  const earlierNs = instruments.otherThreadsSinceNs();
  const probed: Probed = { elapsedNs: [], calls: [], loads: core ? [core.load()] : [], stepNs: 0 };
  const span = await (plan.warming ? runByClock : runByCount)(caller, plan, ({ elapsedNs, calls }) => {
    if (!core) return;
    probed.loads.push(core.load());
    probed.elapsedNs.push(elapsedNs);
    probed.calls.push(calls);
  });
  // With no clock for them, other threads show only where they have cores of their own.
  const duringNs =
    instruments.otherThreadsSinceNs() ??
    span.userNs + span.systemNs - span.elapsedNs - span.batches * clock.cpuOverheadNs;
  const uncollected = (memory?.used() ?? 0) >= usedBefore;
  if (core) {
    while (probed.loads.length < Math.min(span.elapsedNs / plan.batchNs, MOST_LOADS)) probed.loads.push(core.load());
    probed.stepNs = core.takeStepNs();
  }
  return {
    ...span,
    // A probe that gave no load says nothing of a neighbour.
    probed: probed.stepNs ? probed : undefined,
    grownBytes: peakBytes && (host.peakBytes?.() as number) - peakBytes,
    // Threads at work with no collection are the compiler's.
    besideNs: uncollected ? span.besideNs : 0,
    refill: refill && { calls: refill.calls, elapsedNs: refill.elapsedNs },
    otherThreadsNs: Math.max((earlierNs ?? 0) + duringNs, 0),
    compiling: uncollected && duringNs > LEAST_WORK_NS,
    callNs: caller.pace.callNs,
  };
}
