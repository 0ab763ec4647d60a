import { deadline, type Subject, watchBatch } from './subject.js';
import { type StartedBatch, UseReadings } from './use-readings.js';

/** A window of calls lasts about this long, and fits one of V8's pages of 256 kB with room for the probe's own garbage. */
const WINDOW_NS = 1e6;
const WINDOW_BYTES = 140e3;

/** A window of this many times the calls that fit has left its page. */
const OVERFULL = 1.5;

/** Up to this much a call, older buffers are freed so many at a time that the probe sees it. */
const LARGE_BUFFER_BYTES = 5e5;

/** The compiler may finish a job during any one window, so there are this many if the time allows at all. */
const LEAST_WINDOWS = 3;

/** Windows that agree are believed once they hold this many calls. Of those that do not, this many give a close mean. */
const ENOUGH_CALLS = 1024;
const MOST_WINDOWS = 256;

/** How long allocation may be watched, and how long it is worth watching for a closer mean. */
export interface AllocationPlan {
  allowedNs: number;
  wantedNs: number;
}

/** A function that meets a collection in nearly all of this many calls will do so in the next too. */
const MOST_TRIES = 8;

/**
 * Records calls that met no collection, once the two largest agree: late frees only lower a reading. Otherwise the
 * figure waits for the full collection that `retained` needs.
 */
async function watchBetweenCollections(subject: Subject, hasTime: () => boolean): Promise<void> {
  const undisturbed: StartedBatch[] = [];
  const bytesOf = ({ memory }: StartedBatch): number => memory?.allocated ?? 0;
  for (let tries = 0; tries < MOST_TRIES && hasTime(); tries++) {
    const batch = await watchBatch(subject, 'fresh page');
    if (!batch.memory?.collected && bytesOf(batch) > LARGE_BUFFER_BYTES) undisturbed.push(batch);
    const use = new UseReadings();
    for (const large of undisturbed.sort((a, b) => bytesOf(b) - bytesOf(a)).slice(0, 2)) use.add(large);
    if (use.areAlike) return void subject.readings.restartUse(use);
  }
}

/**
 * Watches windows of calls. It must come before any full collection, which throws optimised code away: what runs in
 * its place may allocate twice as much.
 */
export async function measureAllocation(subject: Subject, { allowedNs, wantedNs }: AllocationPlan): Promise<void> {
  const { caller, probe, readings } = subject;
  if (!probe.watch) return;
  const [hasTime, hasSpareTime] = [deadline(subject, allowedNs), deadline(subject, wantedNs)];
  const watchWindow = async (use: UseReadings, calls: number): Promise<void> =>
    use.add(await watchBatch(subject, 'fresh page', calls));
  const windowCalls = ({ allocated }: UseReadings): number =>
    Math.max(Math.min(caller.batchCalls(WINDOW_NS), Math.floor(WINDOW_BYTES / ((allocated ?? Infinity) + 1))), 1);

  // Older buffers may be freed during a reading, and hide as much of a call that makes large ones.
  const { allocated, buffers } = readings.use;
  const isExposed = probe.freesLate && (allocated === null || (buffers && allocated > LARGE_BUFFER_BYTES));
  // The first call's readings include compiling the function.
  let use = readings.restartUse();
  if (isExposed) return watchBetweenCollections(subject, hasTime);
  if (!hasTime()) return;
  await watchWindow(use, 1);
  // One call may be unlike the next, so it only sizes a window, and that one sizes the others.
  for (let trials = 0, calls = 1; trials < 2; trials++) {
    const fitting = windowCalls(use);
    if (trials === 0 ? fitting === 1 : fitting > calls / OVERFULL || !hasTime()) break;
    calls = fitting;
    const trial = new UseReadings();
    await watchWindow(trial, calls);
    if (trial.count > 0) use = readings.restartUse(trial);
  }
  for (let windows = 1; windows < MOST_WINDOWS && hasTime(); windows++) {
    if (windows >= LEAST_WINDOWS && (!hasSpareTime() || (use.areAlike && use.calls >= ENOUGH_CALLS))) break;
    await watchWindow(use, windowCalls(use));
  }
}
