import type { CpuReading, MemoryUse } from '../host/host.js';
import type { UserFunction } from './plan.js';
import type { Trial } from './trial.js';
import { Abandoned } from './watchdog.js';

/** Calls timed together, or the sum of several such batches. */
export interface Batch {
  calls: number;
  batches: number;
  /** Wall time, without what other processes took. */
  elapsedNs: number;
  userNs: number;
  systemNs: number;
  /** Present where memory was watched. */
  memory?: MemoryUse;
}

/** How much of the past still counts in sizing the next batch, after each one. */
const FADE = 0.875;

/** A function that spent less than this share of its undisturbed time waiting is taken never to wait. */
const NEGLIGIBLE_WAIT = 0.02;

/** Makes and times some calls, each with its `setupEach`. The last output stays in the trial's sink. */
export async function runBatch(trial: Trial, calls: number, phase: string, watched = false): Promise<Batch> {
  const { host, watchdog, signal } = trial.context;
  if (signal?.aborted) throw new Abandoned();
  const start = host.now();
  const batch = await watchdog.guard(() => timeCalls(trial, calls, phase, watched));
  const spentNs = host.now() - start;
  const { recent } = trial;
  trial.spentNs += spentNs;
  recent.calls = recent.calls * FADE + calls;
  recent.elapsedNs = recent.elapsedNs * FADE + batch.elapsedNs;
  recent.spentNs = recent.spentNs * FADE + spentNs;
  trial.checkTimeout(batch.elapsedNs / calls);
  if (!watched || !trial.latest) trial.latest = batch;
  return batch;
}

async function timeCalls(trial: Trial, calls: number, phase: string, watched: boolean): Promise<Batch> {
  const { context, loop, sink, params } = trial;
  const { host, watchdog } = context;
  const { fn, plan } = trial.task;
  const { setupEach } = plan.definition;
  const inputs = setupEach ? await freshInputs(trial, setupEach as UserFunction, calls) : [trial.input];
  const mask = setupEach ? -1 : 0;
  if (trial.stopped) throw new Abandoned();
  trial.enter(phase);

  let memory: MemoryUse | undefined;
  let before: CpuReading | undefined;
  let after: CpuReading | undefined;
  let elapsedNs: number;
  const stopWatching = watched ? host.memory?.watch?.() : undefined;
  try {
    before = host.cpu?.();
    const start = host.now();
    let next = loop(fn, inputs, mask, params, 0, calls, sink);
    while (next > 0) {
      sink.value = await sink.value;
      if (trial.stopped) throw new Abandoned();
      watchdog.progress = (watchdog.progress + 1) & 0xfffffff;
      next = next < calls ? loop(fn, inputs, mask, params, next, calls, sink) : 0;
    }
    elapsedNs = Math.max(host.now() - start - context.wallOverheadNs, 0);
    after = host.cpu?.();
  } finally {
    memory = stopWatching?.();
  }
  const batch = { calls, batches: 1, elapsedNs, userNs: 0, systemNs: 0, memory };
  if (before && after) chargeCpu(trial, batch, before, after);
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
  const absentNs = Math.max(batch.elapsedNs - batch.userNs - batch.systemNs, 0);
  const waited = after.waits !== before.waits;
  const preempted = after.preemptions !== before.preemptions;
  if (!preempted) {
    undisturbed.batches++;
    undisturbed.elapsedNs += batch.elapsedNs;
    if (waited) undisturbed.waitedNs += absentNs;
  }
  // The collector's and the compiler's threads wait too, so a wait counts only against a function known for them.
  const neverWaits = undisturbed.batches >= 8 && undisturbed.waitedNs < undisturbed.elapsedNs * NEGLIGIBLE_WAIT;
  if (absentNs > 2000 && (!waited || (preempted && neverWaits))) batch.elapsedNs -= absentNs;
}

/**
 * Inputs may be made ahead of their calls only while `setupEach` keeps returning new ones. One that resets a shared
 * object, or returns nothing, must run right before each call.
 */
async function freshInputs(trial: Trial, setupEach: UserFunction, count: number): Promise<unknown[]> {
  const { fresh, context } = trial;
  const inputs: unknown[] = [];
  trial.enter('setupEach');
  while (inputs.length < count && !trial.stopped) {
    context.watchdog.progress++;
    let input = setupEach(trial.input, trial.params);
    if (typeof (input as PromiseLike<unknown>)?.then === 'function') input = await input;
    inputs.push(input);
    if (fresh.ahead < 0 || fresh.ahead >= MOST_AHEAD) continue;
    const isObject = Object(input) === input;
    const isNew = isObject ? !fresh.objects.has(input as object) : input !== fresh.last && input !== undefined;
    if (isObject) fresh.objects.add(input as object);
    else fresh.last = input;
    fresh.ahead = isNew ? fresh.ahead + 1 : -1;
  }
  return inputs;
}

/** The most inputs alive at once. Only calls too quick to time singly get more than one. */
export const MOST_AHEAD = 512;
