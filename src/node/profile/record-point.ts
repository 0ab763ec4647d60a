import { MAX_TIME_MS } from '../../measure/define/plan.js';
import type { BenchPoint } from '../runner/catalogue.js';
import type { Calls, Landmarks, Span } from '../workers/profile-steps.js';
import { type RemoteExecutor, WorkerLost } from '../workers/remote-executor.js';
import type { CpuProfile, HeapNode, Recording, Traced } from './recording.js';

/** Some thousands of samples a second, which slow the function by a few percent. A slow call gets fewer: this many. */
const INTERVAL_US = 200;
const MOST_SAMPLES_A_CALL = 10_000;

/** A point is sampled for half of its `maxTimeMs`. The least gives a share to about 2 points, the most to 0.3. */
const LEAST_SAMPLING_MS = 300;
const MOST_SAMPLING_MS = 10_000;

/** Warm-up goes in slices of the sampling time, until calls are nearly as quick as they were timed. */
const SLICE_SHARE = 0.25;
const MOST_SLICES = 8;
const WARM_RATIO = 1.25;

/** Allocation is sampled about this often, but more finely where a call allocates little: one sample is a whole step. */
const HEAP_SAMPLES = 5000;
const LEAST_HEAP_STEP_BYTES = 1024;

const TRANSLATED = /^file:.*\.([cm]?ts|[jt]sx)$/i;

/** Thrown where a runtime has no sampling profiler, so that no other point need try. */
export class NoProfiler extends Error {}

/** How long a point's call takes and what it allocates, where timing found that. */
export interface Expectation {
  callNs?: number;
  callBytes?: number;
  /** How many times longer than usual it is to be sampled. */
  stretch: number;
}

function inspect<Value>(worker: RemoteExecutor, method: string, params?: object): Promise<Value> {
  return worker.profile({ type: 'inspect', method, params }) as Promise<Value>;
}

function call(worker: RemoteExecutor, lengthMs: number, signal?: AbortSignal): Promise<Calls> {
  // So that `teardown` still runs after Ctrl-C.
  signal?.throwIfAborted();
  return worker.profile({ type: 'call', lengthMs }) as Promise<Calls>;
}

async function warmUp(
  worker: RemoteExecutor,
  { settings }: BenchPoint,
  sliceMs: number,
  signal: AbortSignal,
  callNs = 0,
): Promise<void> {
  let [count, spentMs, isWarm] = [0, 0, false];
  while (count < settings.warmup || (!isWarm && spentMs < MOST_SLICES * sliceMs)) {
    const startMs = performance.now();
    const slice = await call(worker, sliceMs, signal);
    count += slice.count;
    spentMs += performance.now() - startMs;
    isWarm = (slice.elapsedMs * 1e6) / slice.count <= WARM_RATIO * callNs;
  }
}

async function recordHeap(worker: RemoteExecutor, lengthMs: number, totalBytes: number): Promise<Recording['heap']> {
  try {
    await inspect(worker, 'HeapProfiler.enable');
  } catch (error) {
    if (error instanceof WorkerLost) throw error;
    return undefined;
  }
  await inspect(worker, 'HeapProfiler.startSampling', {
    samplingInterval: Math.max(Math.round(totalBytes / HEAP_SAMPLES), LEAST_HEAP_STEP_BYTES),
    includeObjectsCollectedByMajorGC: true,
    includeObjectsCollectedByMinorGC: true,
  });
  const { count } = await call(worker, lengthMs);
  const { profile } = await inspect<{ profile: { head: HeapNode } }>(worker, 'HeapProfiler.stopSampling');
  return { head: profile.head, calls: count };
}

/** The places of the recorded functions whose scripts Deno has translated. */
async function trace(worker: RemoteExecutor, cpu: CpuProfile, heap?: HeapNode): Promise<Traced[]> {
  const heapNodes = heap ? [heap] : [];
  for (const node of heapNodes) heapNodes.push(...node.children);
  const typed = [...cpu.nodes, ...heapNodes].map((node) => node.callFrame).filter(({ url }) => TRANSLATED.test(url));
  const places = [...new Map(typed.map((callFrame) => [JSON.stringify(callFrame), callFrame])).values()];
  const found = (await worker.profile({ type: 'trace', places })) as Traced[1][];
  return places.map((callFrame, i) => [callFrame, found[i]]);
}

async function startProfiler(worker: RemoteExecutor, callNs = 0): Promise<void> {
  try {
    await inspect(worker, 'Profiler.enable');
    const interval = Math.max(INTERVAL_US, Math.round(callNs / 1000 / MOST_SAMPLES_A_CALL));
    await inspect(worker, 'Profiler.setSamplingInterval', { interval });
    await inspect(worker, 'Profiler.start');
  } catch (error) {
    throw error instanceof WorkerLost ? error : new NoProfiler((error as Error).message);
  }
}

/** Runs a point from `setup` to `teardown`, the latter also where `work` fails. */
async function whileOpen<Value extends object>(
  worker: RemoteExecutor,
  { index }: BenchPoint,
  work: (landmarks: Landmarks) => Promise<Value>,
): Promise<Value & Pick<Recording, 'marks'>> {
  const close = () => worker.profile({ type: 'close' });
  const value = await worker
    .profile({ type: 'open', index })
    .then((landmarks) => work(landmarks as Landmarks))
    .catch(async (error) => {
      await close().catch(() => {});
      throw error;
    });
  return { ...value, marks: (await close()) as Span[] };
}

/** Calls a point once, for the sake of what it leaves behind for other cases. */
export async function callOnce(worker: RemoteExecutor, point: BenchPoint): Promise<void> {
  await whileOpen(worker, point, () => call(worker, 0));
}

/** Profiles one point in a worker. After a failure the worker's profilers may still run, so it must not be used again. */
export async function recordPoint(
  worker: RemoteExecutor,
  point: BenchPoint,
  { callNs, callBytes, stretch }: Expectation,
  signal: AbortSignal,
): Promise<Recording> {
  const { maxTimeMs = MAX_TIME_MS } = point.settings;
  const samplingMs = Math.min(Math.max(maxTimeMs / 2, LEAST_SAMPLING_MS), MOST_SAMPLING_MS);
  const sliceMs = SLICE_SHARE * samplingMs;
  // From the very start: only in code that is compiled meanwhile does V8 always know what it has inlined.
  await startProfiler(worker, callNs);
  return whileOpen(worker, point, async (landmarks) => {
    await warmUp(worker, point, sliceMs, signal, callNs);
    const calls = await call(worker, stretch * samplingMs, signal);
    signal.throwIfAborted();
    // Where it is not known, a byte a nanosecond: about the most that an engine allocates.
    const bytesPerNs = callNs && callBytes !== undefined ? callBytes / callNs : 1;
    const heap = await recordHeap(worker, sliceMs, bytesPerNs * Math.max(sliceMs * 1e6, callNs ?? 0));
    const { profile: cpu } = await inspect<{ profile: CpuProfile }>(worker, 'Profiler.stop');
    const traced = point.entry.runtime.name === 'deno' ? await trace(worker, cpu, heap?.head) : [];
    return { landmarks, cpu, calls, heap, traced };
  });
}

/** Profiles the one call that a fresh worker makes. A second call, for its allocation, would not be a first one. */
export async function recordFirstCall(worker: RemoteExecutor, point: BenchPoint, callNs?: number): Promise<Recording> {
  await startProfiler(worker, callNs);
  return whileOpen(worker, point, async (landmarks) => {
    const calls = await call(worker, 0);
    const { profile: cpu } = await inspect<{ profile: CpuProfile }>(worker, 'Profiler.stop');
    return { landmarks, cpu, calls, traced: point.entry.runtime.name === 'deno' ? await trace(worker, cpu) : [] };
  });
}
