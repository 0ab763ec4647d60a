import type { PointError } from '../../result/result.js';
import { isBrowser, type Runtime } from '../load/find/runtimes.js';
import { startPage } from './page-worker.js';
import { type ProcessSetup, startProcess } from './process-worker.js';
import type { Mark, Reply, Request } from './protocol.js';
import type { Worker, WorkerSetup } from './worker.js';

/** What a worker is started with. */
export interface Supervision extends Pick<WorkerSetup, 'programs' | 'folder' | 'log' | 'signal'>, ProcessSetup {
  runtime: Runtime;
  /** How long one call or hook may take. */
  timeoutMs: number;
}

/** A worker that is gone, with its last mark. After a `stray` death, that may not be the culprit's. */
export type Loss =
  | { type: 'hung'; mark: Mark | null }
  | { type: 'died'; mark: Mark | null; error: Omit<PointError, 'phase'>; stray: boolean };

/** What a worker said next, or why it will say no more. It is `stopped` where it did not answer Ctrl-C in time. */
export type Response = Exclude<Request, { type: 'hello' | 'crashed' }> | Loss | { type: 'stopped' };

const CHECK_EVERY_MS = 200;

/** Beyond the timeout, a worker gets this long to notice by itself, and for its own work between two marks. */
const GRACE_MS = 2000;

/** Loading a bench file may take this long, however short the timeout of a call. */
export const LOADING_MS = 60_000;

/** After Ctrl-C a worker gets this long to tear down. */
const STOPPING_MS = 1500;

/** A worker that works only when it is told to, and is watched while it does. It starts at once, and waits for its job. */
export class SupervisedWorker {
  readonly #supervision: Supervision;
  readonly #started: Promise<Worker | undefined>;
  readonly #timer = setInterval(() => this.#check(), CHECK_EVERY_MS);
  #worker?: Worker;
  /** The reply that the worker is waiting for, or else one that waits for the worker's hello. */
  #answer?: (reply: Reply) => void;
  #early?: Reply;
  #listener?: (response: Response) => void;
  #ending?: Response;
  #limitMs = 0;
  #silentMs = 0;
  #stoppingMs = 0;
  #markCount = 0;

  constructor(supervision: Supervision) {
    const { runtime, signal } = supervision;
    this.#supervision = supervision;
    const setup: WorkerSetup = {
      ...supervision,
      path: runtime.path,
      died: (message, stray) => this.#died({ message }, stray),
      answer: (request) => this.#hear(request),
    };
    const start = async (): Promise<Worker> =>
      isBrowser(runtime.name) ? startPage(runtime.name, setup) : startProcess(runtime.name, setup);
    this.#started = start().then(
      (worker) => (this.#worker = worker),
      (error) => (signal.aborted ? void this.#end({ type: 'stopped' }) : Promise.reject(error)),
    );
    // `tell` passes a failure on.
    this.#started.catch(() => {});
  }

  /** Gives the worker its job or its next command, and waits for what it says next. */
  async tell(reply: Reply): Promise<Response> {
    await this.#started;
    if (this.#ending) return this.#ending;
    const { timeoutMs } = this.#supervision;
    this.#limitMs = reply.job ? Math.max(timeoutMs, LOADING_MS) : timeoutMs * 1.25 + GRACE_MS;
    this.#silentMs = 0;
    const response = await new Promise<Response>((resolve) => {
      this.#listener = resolve;
      if (this.#answer) this.#answer(reply);
      else this.#early = reply;
    });
    this.#listener = undefined;
    return response;
  }

  /** Sends a DevTools command to its page, if it has a page that takes them. It is watched meanwhile, as after `tell`. */
  async devtools(method: string, params?: object): Promise<{ type: 'result'; value: unknown } | Response | undefined> {
    const sent = this.#ending ? undefined : this.#worker?.devtools?.(method, params);
    if (!sent) return this.#ending;
    this.#limitMs = LOADING_MS;
    this.#silentMs = 0;
    const ended = new Promise<Response>((resolve) => {
      this.#listener = resolve;
    });
    try {
      return await Promise.race([sent.then((value) => ({ type: 'result', value }) as const), ended]);
    } finally {
      this.#listener = undefined;
    }
  }

  /** Nothing of it is left running afterwards. */
  async kill(): Promise<void> {
    this.#end({ type: 'stopped' });
    clearInterval(this.#timer);
    await (await this.#started.catch(() => undefined))?.kill();
  }

  #hear(request: Request): Promise<Reply> {
    return new Promise((answer) => {
      if (request.type === 'crashed') {
        return this.#died({ ...request.error, message: `uncaught error: ${request.error.message}` }, true);
      }
      this.#answer = answer;
      if (request.type !== 'hello') this.#listener?.(request);
      else if (this.#early) answer(this.#early);
    });
  }

  /** It counts at once: an answer that arrives in the same read as a crash must not pass as fine. */
  #end(ending: Response): void {
    this.#ending ??= ending;
    this.#listener?.(this.#ending);
  }

  #died(error: Omit<PointError, 'phase'>, stray = false): void {
    if (!this.#ending) this.#end({ type: 'died', mark: this.#worker?.lastMark() ?? null, error, stray });
  }

  /** Silence is counted in checks and not by the clock, so that a machine's sleep is not taken for a hang. */
  #check(): void {
    if (!this.#listener || this.#ending) return;
    const mark = this.#worker?.lastMark() ?? null;
    this.#silentMs = mark && mark.count !== this.#markCount ? 0 : this.#silentMs + CHECK_EVERY_MS;
    this.#stoppingMs += this.#supervision.signal.aborted ? CHECK_EVERY_MS : 0;
    this.#markCount = mark?.count ?? 0;
    if (this.#stoppingMs > STOPPING_MS) this.#end({ type: 'stopped' });
    else if (this.#silentMs > this.#limitMs) this.#end({ type: 'hung', mark });
  }
}
