// An ordinary page cannot force a collection, but an isolated one in Chromium can wait for one and ask what was left.
import { detectHost } from '../host/detect.js';
import type { Point, Result } from '../result/result.js';
import { formatBytes } from '../result/units.js';
import { benchmark } from './benchmark.js';
import type { TakesDefinition } from './define/define-benchmark.js';
import { createPlan, type Plan, type Task, taskAt } from './define/plan.js';
import { describeError } from './execute/errors.js';
import { slowGrowth } from './memory/slow-growth.js';
import { Caller } from './timing/caller.js';
import { Instruments } from './timing/instruments.js';
import { runByClock } from './timing/span.js';
import { Abandoned } from './timing/watchdog.js';

/** Calls between two readings: long enough for a small leak to show, and short beside those that were timed. */
const EXERCISE = { spanNs: 100e6, batchNs: 5e6 };

type Measuring = { measureUserAgentSpecificMemory?(): Promise<{ bytes: number }> };

const UNAVAILABLE = 'measureUserAgentSpecificMemory needs Chromium, and a page that is cross-origin isolated';

/** The bytes that a point's call keeps, or why that is not known. */
async function retainedBy(task: Task, instruments: Instruments, read: () => Promise<number>): Promise<number | string> {
  const caller = new Caller(task, instruments);
  const exercise = async (): Promise<number> => {
    const { calls } = await runByClock(caller, EXERCISE);
    caller.takeOutput();
    // A reading is no call, and must not run into the timeout of one.
    instruments.watchdog.release();
    return calls;
  };
  try {
    if (task.hooks.setup) await caller.setUp(task.hooks.setup);
    try {
      await exercise();
      return (await slowGrowth(read, exercise)) ?? "the page's memory did not grow steadily";
    } finally {
      await caller.tearDown(task.hooks.teardown);
    }
  } catch (reason) {
    caller.stop();
    if (instruments.signal?.aborted) return 'the run was stopped';
    return `it could not be read: ${reason instanceof Abandoned ? 'a call timed out' : describeError(caller.phase, reason).message}`;
  }
}

function withRetained(point: Point, retained: number): Point {
  const message = `Each call keeps ${formatBytes(retained)} in the page: look for a cache, list, listener or DOM node that stays.`;
  const warnings = retained > 0 ? [...point.warnings, { code: 'leak', message }] : point.warnings;
  return { ...point, memory: { allocated: null, peak: null, ...point.memory, retained }, warnings };
}

/** Waits for a reading, or for the signal. */
function reader(measure: () => Promise<{ bytes: number }>, signal?: AbortSignal): () => Promise<number> {
  return () =>
    new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      signal?.addEventListener('abort', reject);
      measure()
        .then(({ bytes }) => resolve(bytes), reject)
        .finally(() => signal?.removeEventListener('abort', reject));
    });
}

async function addRetained(result: Result, plan: Plan): Promise<Result> {
  const { host, signal } = plan.definition;
  const instruments = new Instruments(detectHost(host), plan.timeoutMs, signal);
  if (!plan.memory || instruments.host.memory) return result;
  const measure = (performance as Measuring).measureUserAgentSpecificMemory?.bind(performance);
  const [environment] = result.environments;
  const { retained: _, ...missing } = environment.missing;
  const points: Point[] = [];
  for (const point of result.points) {
    const task = point.status === 'ok' && taskAt(plan, point.index as number);
    const isWanted = task && measure && !signal?.aborted;
    const found = isWanted ? await retainedBy(task, instruments, reader(measure, signal)) : undefined;
    if (task && typeof found !== 'number')
      missing.retained ??= found ?? (measure ? 'the run was stopped' : UNAVAILABLE);
    points.push(typeof found === 'number' ? withRetained(point, found) : point);
  }
  instruments.watchdog.stop();
  return { ...result, environments: [{ ...environment, missing }], points };
}

/**
 * As `benchmark`, and then reads `retained` for each point through `performance.measureUserAgentSpecificMemory`. That
 * takes two to four readings a point, of up to 20 s each. Where the runtime has a memory probe, it is `benchmark`.
 */
export const benchmarkWithRetained = (async (definition: unknown): Promise<Result> =>
  addRetained(await benchmark(definition as never), createPlan(definition))) as TakesDefinition<'result'>;
