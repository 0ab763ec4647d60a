import { deadline, type Subject, watch } from './subject.js';

/** Allocation is watched over about this much time and this many bytes: past the probe's error, short of a collection. */
const WINDOW_NS = 1e6;
const WINDOW_BYTES = 5e5;

/** Each figure is read up to this many times, since the compiler may finish a job during any one reading. */
const READINGS = 3;

/**
 * Watches single calls, then runs of calls for a finer figure. It must come before any full collection, which throws
 * optimised code away: what runs in its place may allocate twice as much.
 */
export async function measureAllocation(subject: Subject, allowedNs: number): Promise<void> {
  const { caller, probe, readings } = subject;
  if (!probe.watch) return;
  const hasTime = deadline(subject, allowedNs);
  const wasLarge = readings.allocated[0] > WINDOW_BYTES;
  // The first call's readings include compiling the function.
  readings.replaceUse([], []);
  const watchSome = async (calls: number): Promise<void> => {
    for (let i = 0; i < READINGS && hasTime(); i++) await watch(subject, calls);
  };
  // Older buffers may be freed during a reading, so a call that makes large ones waits for the full collection.
  if (!(wasLarge && readings.buffers)) await watchSome(1);
  const single = readings.allocated;
  const count = Math.min(caller.batchCalls(WINDOW_NS), Math.floor(WINDOW_BYTES / (Math.min(...single) + 1)));
  if (count < 2) return;
  readings.replaceUse([]);
  await watchSome(count);
  const { allocated } = readings;
  // Garbage counts towards the peak, and a call this small meets no collection: its peak is what it allocates.
  if (allocated.length > 0) readings.replaceUse(allocated, allocated);
  else readings.replaceUse(single);
}
