import type { Environment, Point, PointError } from '../../result/result.js';
import { isBrowser, type Runtime } from '../load/runtimes.js';
import { Baton } from './baton.js';
import { startPage } from './page-worker.js';
import { startProcess } from './process-worker.js';
import type { Job, Listing, Mark, Reply, Request } from './protocol.js';
import type { Worker, WorkerSetup } from './worker.js';

/** One worker's job, and who hears of it. */
export interface Assignment extends Pick<WorkerSetup, 'bundles' | 'folder' | 'log'> {
  runtime: Runtime;
  job: Job;
  /** How long one call or hook may take. */
  timeoutMs: number;
  signal: AbortSignal;
  baton?: Baton;
  /** Called at each of the worker's turns, while it waits. */
  onTurn?(points: Point[], environment: Environment, underway: number): void;
}

/** How a worker ended. `hung` and `died` carry its last mark; after a `stray` death, that may not be the culprit's. */
export type Ending =
  | { type: 'done' }
  | { type: 'listed'; listings: Listing[] }
  | { type: 'refused'; error: PointError }
  | { type: 'hung'; mark: Mark | null }
  | { type: 'died'; mark: Mark | null; error: Omit<PointError, 'phase'>; stray: boolean };

const CHECK_EVERY_MS = 200;

/** Beyond the timeout, a worker gets this long to notice by itself, and for its own work between two marks. */
const GRACE_MS = 2000;

/** Loading a bench file may take this long, however short the timeout of a call. */
const LOADING_MS = 60_000;

/** After Ctrl-C a worker gets this long to tear down. */
const STOPPING_MS = 1500;

/** Runs a worker to its end, whatever that is. Nothing of it is left running afterwards. */
export async function supervise(assignment: Assignment): Promise<Ending> {
  const { runtime, job, timeoutMs, signal, baton = new Baton(), onTurn } = assignment;
  let pass = await baton.take();
  let worker: Worker | undefined;
  let over = false;
  let waiting = false;
  let limitMs = Math.max(timeoutMs, LOADING_MS);
  let silentMs = 0;
  let stoppingMs = 0;
  let markCount = 0;
  let timer: NodeJS.Timeout | undefined;

  try {
    return await new Promise<Ending>((resolve, fail) => {
      // Over at once: a point that arrives in the same read as its crash must not count as fine.
      const end = (ending: Ending): void => {
        over = true;
        resolve(ending);
      };
      const died = (error: Omit<PointError, 'phase'>, stray = false): void => {
        if (!over) end({ type: 'died', mark: worker?.lastMark() ?? null, error, stray });
      };
      async function answer(request: Request): Promise<Reply> {
        silentMs = 0;
        if (request.type === 'hello') return { job };
        if (!over && 'points' in request) onTurn?.(request.points, request.environment, request.underway);
        if (request.type === 'crashed')
          died({ ...request.error, message: `uncaught error: ${request.error.message}` }, true);
        else if (request.type !== 'turn') end(request as Ending);
        else if (!over) {
          limitMs = timeoutMs * 1.25 + GRACE_MS;
          waiting = true;
          pass();
          pass = await baton.take();
          waiting = false;
          if (over) pass();
        }
        return { stop: over || signal.aborted };
      }
      // Silence is counted in checks and not by the clock, so that a machine's sleep is not taken for a hang.
      function check(): void {
        const mark = worker?.lastMark() ?? null;
        silentMs = waiting || (mark && mark.count !== markCount) ? 0 : silentMs + CHECK_EVERY_MS;
        stoppingMs += signal.aborted ? CHECK_EVERY_MS : 0;
        markCount = mark?.count ?? 0;
        if (stoppingMs > STOPPING_MS) end({ type: 'done' });
        else if (silentMs > limitMs) end({ type: 'hung', mark });
      }

      if (signal.aborted) return end({ type: 'done' });
      const setup: WorkerSetup = {
        ...assignment,
        path: runtime.path,
        died: (message, stray) => died({ message }, stray),
        answer: (request) =>
          answer(request).catch((error) => {
            fail(error);
            return { stop: true };
          }),
      };
      Promise.resolve(
        isBrowser(runtime.name) ? startPage(runtime.name, setup) : startProcess(runtime.name, setup),
      ).then(
        (started) => {
          worker = started;
          timer = setInterval(check, CHECK_EVERY_MS);
        },
        (error) => (signal.aborted ? end({ type: 'done' }) : fail(error)),
      );
    });
  } finally {
    over = true;
    clearInterval(timer);
    await worker?.kill();
    pass();
  }
}
