// One side's worker in the pass that finds what points run. Nothing here is timed.
import { basename, isAbsolute, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Action, Actions, Finding } from '../../measure/execute/executor.js';
import type { BenchPoint, Entry } from '../runner/catalogue.js';
import { type RemoteExecutor, WorkerLost } from '../workers/remote-executor.js';
import type { Use } from '../workers/tracing.js';
import type { ScriptCoverage } from './coverage.js';

/** A script that ran. `path` is the file that it stands for. */
export type RunScript = ScriptCoverage & { path: string };

/** What a side has run and used since it was last asked. Without coverage it has no `scripts`. */
export interface Trace extends Use {
  scripts?: RunScript[];
  /** The texts of the new scripts that are no files, such as those of `new Function`. */
  made?: string[];
}

/** For how long a point is called: for `leastMs`, and then until it has had `calls` or `mostMs`. */
export interface Effort {
  leastMs: number;
  calls: number;
  mostMs: number;
}

/** What came of a point's calls. They are `whole` where they were all that its fixed runs make. */
export interface Called {
  calls: number;
  elapsedMs: number;
  isWhole: boolean;
  failed: boolean;
  findings?: Finding<'close'>;
}

/** A file, a page's script, or one of the runtime's own. */
const HAS_SCHEME = /^\w+:/;

const VISIT = { refillNs: 0, spanNs: 20e6, batchNs: 2e6, warming: true };

/** A worker that was started with `traces`. */
export class TracedSide {
  readonly #entry: Entry;
  readonly #executor: RemoteExecutor;
  readonly #sources = new Map<string, string>();

  constructor(entry: Entry, executor: RemoteExecutor) {
    this.#entry = entry;
    this.#executor = executor;
  }

  /** Sets a point up, calls it and tears it down. */
  async call({ index, settings: { runs } }: BenchPoint, effort: Effort, signal: AbortSignal): Promise<Called> {
    let failed = false;
    const ask = async <Name extends Action>(action: Name, order: Actions[Name][0]) => {
      const [{ finding, failure }] = await this.#executor.execute(action, [{ ...order, index }]);
      failed ||= !!failure;
      return finding;
    };
    await ask('open', {});
    const startMs = performance.now();
    await ask('begin', { slowNs: Number.MAX_SAFE_INTEGER, memory: false });
    let calls = runs ? 1 : 2;
    const wantsMore = (ms: number): boolean => ms < effort.leastMs || (calls < effort.calls && ms < effort.mostMs);
    while (calls !== runs && !failed && !signal.aborted && wantsMore(performance.now() - startMs))
      calls += (await (runs ? ask('run', {}) : ask('visit', VISIT)))?.calls ?? 0;
    const elapsedMs = performance.now() - startMs;
    const findings = await ask('close', {});
    return { calls, elapsedMs, isWhole: calls === runs, failed, findings };
  }

  async take(): Promise<Trace> {
    const { name } = this.#entry.runtime;
    const use = (name === 'chromium' ? {} : await this.#executor.profile({ type: 'use' })) as Use;
    if (name === 'bun') return use;
    const taken = await this.#inspect<{ result: ScriptCoverage[] }>('Profiler.takePreciseCoverage').catch((error) =>
      error instanceof WorkerLost ? Promise.reject(error) : undefined,
    );
    const scripts = taken?.result.flatMap((script) => {
      const path = this.#pathOf(script.url);
      return path ? [{ ...script, path }] : [];
    });
    const made: string[] = [];
    for (const script of taken?.result ?? [])
      if (!isAbsolute(script.url) && !HAS_SCHEME.test(script.url) && !this.#sources.has(script.scriptId))
        made.push(await this.sourceOf(script));
    return { ...use, scripts, made };
  }

  /** The text that the engine ran, which has been through any translation. */
  async sourceOf({ scriptId }: ScriptCoverage): Promise<string> {
    if (!this.#sources.has(scriptId)) {
      const { scriptSource } = await this.#inspect<{ scriptSource: string }>('Debugger.getScriptSource', { scriptId });
      this.#sources.set(scriptId, scriptSource);
    }
    return this.#sources.get(scriptId) as string;
  }

  #inspect<Value>(method: string, params?: object): Promise<Value> {
    return this.#executor.profile({ type: 'inspect', method, params }) as Promise<Value>;
  }

  /** Undefined for the runtime's own scripts, for those that other code made, and for ours. */
  #pathOf(url: string): string | undefined {
    const { path: main, sourceMap, repairs, cache } = this.#entry.program;
    if (sourceMap && url.endsWith(basename(main))) return main;
    const path = url.startsWith('file:///') ? fileURLToPath(url) : url;
    if (!path.startsWith(cache.folder + sep)) return isAbsolute(path) ? path : undefined;
    return Object.keys(repairs.copies).find((original) => repairs.copies[original] === path);
  }
}
