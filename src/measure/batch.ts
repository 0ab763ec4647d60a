import type { CpuReading, MemoryUse } from '../host/host.js';
import type { UserFunction } from './define/plan.js';
import { freshInputs } from './fresh-inputs.js';
import { runLoop } from './timing/loop.js';
import { Abandoned } from './timing/watchdog.js';
import type { Trial } from './trial.js';

/** Calls timed together, or the sum of several such batches. */
export interface Batch {
  calls: number;
  batches: number;
  /** Wall time, without what other processes took. */
  elapsedNs: number;
  userNs: number;
  systemNs: number;
  /** How many of the batches had one of the engine's own threads at work beside them. */
  accompanied: number;
  /** CPU time that other threads took beside a function that never waits for any. */
  besideNs: number;
  /** Present where memory was watched. */
  memory?: MemoryUse;
}

/** How much of the past still counts in sizing batches after each one: little while the compiler is at work. */
const WARM_UP_FADE = 0.75;
const FADE = 0.98;

/** A function that spent less than this share of its undisturbed time waiting is taken never to wait. */
const NEGLIGIBLE_WAIT = 0.02;

/** CPU time comes in microseconds, so a smaller gap to the wall time is rounding. */
const LEAST_ABSENCE_NS = 2000;

/** A smaller excess of CPU time over wall time is the cost of reading the clocks. */
const LEAST_BESIDE_NS = 5e4;

/** Makes and times some calls, each with its `setupEach`. The last output stays in the trial's sink. */
export async function runBatch(trial: Trial, calls: number, phase: string, watched = false): Promise<Batch> {
  const { host, watchdog, signal } = trial.context;
  if (signal?.aborted) throw new Abandoned();
  const start = host.now();
  const batch = await watchdog.guard(() => prepareAndTime(trial, calls, phase, watched));
  const spentNs = host.now() - start;
  const { recent } = trial;
  // The calls between two pauses say nothing of what a long visit will take, so with pauses nothing fades.
  const fade = trial.pausing ? 1 : phase === 'warmup' ? WARM_UP_FADE : FADE;
  trial.spentNs += spentNs;
  recent.calls = recent.calls * fade + calls;
  recent.elapsedNs = recent.elapsedNs * fade + batch.elapsedNs;
  recent.spentNs = recent.spentNs * fade + spentNs;
  trial.checkTimeout(batch.elapsedNs / calls);
  if (!watched || !trial.latest) trial.latest = batch;
  return batch;
}

async function prepareAndTime(trial: Trial, calls: number, phase: string, watched: boolean): Promise<Batch> {
  const { setupEach } = trial.task.plan.definition;
  const inputs = setupEach ? await freshInputs(trial, setupEach as UserFunction, calls) : [trial.input];
  if (trial.stopped) throw new Abandoned();
  trial.enter(phase);
  if (!watched) return timeCalls(trial, inputs, calls, false);

  // What the probes themselves allocate changes as the engine compiles them, so it is measured anew each time.
  await timeCalls(trial, inputs, 0, true);
  const ownBytes = (await timeCalls(trial, inputs, 0, true)).memory?.allocated ?? 0;
  const batch = await timeCalls(trial, inputs, calls, true);
  const { memory } = batch;
  for (const figure of ['allocated', 'peak'] as const) {
    if (memory?.[figure]) memory[figure] = Math.max(memory[figure] - ownBytes, 0);
  }
  return batch;
}

async function timeCalls(trial: Trial, inputs: unknown[], calls: number, watched: boolean): Promise<Batch> {
  const { context, loop, sink, params } = trial;
  const { host, watchdog } = context;
  const { fn } = trial.task;
  const mask = inputs.length > 1 ? -1 : 0;
  let memory: MemoryUse | undefined;
  let before: CpuReading | undefined;
  let after: CpuReading | undefined;
  let start: number;
  let end: number;
  const stopWatching = watched ? host.memory?.watch?.() : undefined;
  try {
    before = host.cpu?.();
    start = host.now();
    let next = runLoop(loop, fn, inputs, mask, params, 0, calls, sink);
    while (next > 0) {
      sink.value = await sink.value;
      if (trial.stopped) throw new Abandoned();
      watchdog.advance();
      next = next < calls ? runLoop(loop, fn, inputs, mask, params, next, calls, sink) : 0;
    }
    end = host.now();
    after = host.cpu?.();
  } finally {
    memory = stopWatching?.();
  }
  const elapsedNs = Math.max(end - start - context.wallOverheadNs, 0);
  const batch = { calls, batches: 1, elapsedNs, userNs: 0, systemNs: 0, accompanied: 0, besideNs: 0, memory };
  if (before && after && calls > 0) chargeCpu(trial, batch, before, after);
  return batch;
}

/**
 * Adds the CPU time to a batch, and takes out the wall time in which the process was kept off the processor. That is
 * all of the time not on it, provided that the function itself did not wait. Nothing is dropped for being slow.
 */
function chargeCpu({ undisturbed }: Trial, batch: Batch, before: CpuReading, after: CpuReading): void {
  batch.userNs = after.userNs - before.userNs;
  batch.systemNs = after.systemNs - before.systemNs;
  if (after.waits === undefined) return;
  const excessNs = batch.userNs + batch.systemNs - batch.elapsedNs;
  const absentNs = Math.max(-excessNs, 0);
  const waited = after.waits !== before.waits;
  const preempted = after.preemptions !== before.preemptions;
  if (!preempted) {
    undisturbed.batches++;
    undisturbed.elapsedNs += batch.elapsedNs;
    if (waited) undisturbed.waitedNs += absentNs;
  }
  // The collector's and the compiler's threads wait too, so a wait counts only against a function known for them.
  const neverWaits = undisturbed.batches >= 8 && undisturbed.waitedNs < undisturbed.elapsedNs * NEGLIGIBLE_WAIT;
  if (neverWaits && excessNs > LEAST_BESIDE_NS) batch.besideNs = excessNs;
  batch.accompanied = Number(waited && neverWaits && (preempted || absentNs < LEAST_ABSENCE_NS));
  if (absentNs > LEAST_ABSENCE_NS && (!waited || (preempted && neverWaits))) batch.elapsedNs -= absentNs;
}
