import { freemem } from 'node:os';
import type { PlannedTask } from '../../measure/define/plan.js';
import { isBrowser } from '../load/find/runtimes.js';
import type { Program } from '../load/program.js';
import type { Job, Overrides } from '../workers/protocol.js';
import { RemoteExecutor } from '../workers/remote-executor.js';
import { SupervisedWorker, type Supervision } from '../workers/supervise.js';
import { maySizeYoung, YOUNG_FLAG } from '../workers/young-generation.js';
import type { BenchPoint } from './catalogue.js';

/** The most workers alive at once. A browser is some ten processes itself. */
const MOST_PROCESSES = 12;
const MOST_BROWSERS = 4;

/** Together they may take up this much once they have loaded, and this share of the free memory. */
const MOST_BYTES = 2e9;
const FREE_SHARE = 0.5;

/** What all the workers of a benchmark are started with. */
export interface Workplace extends Pick<Supervision, 'folder' | 'log' | 'signal' | 'v8Flags'> {
  overrides: Overrides;
  /** Whether they note what they run, and so are not fit for timing. */
  traces?: boolean;
}

/** The programs that some points come from. */
export function programsOf(points: BenchPoint[]): Program[] {
  return [...new Set(points.map((point) => point.entry.program))];
}

/** How many workers may be alive at once: an even number, and two at least. */
export function groupSize({ entry }: BenchPoint): number {
  if (isBrowser(entry.runtime.name)) return MOST_BROWSERS;
  const bytes = Math.min(MOST_BYTES, freemem() * FREE_SHARE);
  return Math.max(Math.min(2 * Math.floor(bytes / (entry.residentBytes ?? 0) / 2), MOST_PROCESSES), 2);
}

/** Workers that are alive together and take turns: one for each set of points that share a process. */
export class WorkerGroup {
  readonly #workers: SupervisedWorker[] = [];
  readonly #executors = new Map<number, RemoteExecutor>();
  #startNs = 0;

  /** The time that starting them took. */
  get startNs(): number {
    return this.#startNs;
  }

  get executors(): RemoteExecutor[] {
    return [...new Set(this.#executors.values())];
  }

  executorOf({ index }: PlannedTask): RemoteExecutor {
    return this.#executors.get(index) as RemoteExecutor;
  }

  /** The runtimes start together, but load one after another: a bench file's top level may not bear company. */
  async start(byProcess: BenchPoint[][], workplace: Workplace, marksAll: boolean): Promise<void> {
    const startMs = performance.now();
    // Fixed mode's calls are as cold as the user leaves them.
    const sizesYoung = byProcess
      .flat()
      .every(
        ({ entry, settings }) =>
          !workplace.traces && !settings.runs && maySizeYoung(entry.runtime.name, entry.program.flags),
      );
    for (const inOneProcess of byProcess) {
      this.#workers.push(
        new SupervisedWorker({
          ...workplace,
          sizesYoung,
          cachesCode: !workplace.traces && inOneProcess[0].settings.mode === 'first-call',
          runtime: inOneProcess[0].entry.runtime,
          programs: programsOf(inOneProcess),
          timeoutMs: inOneProcess.reduce((most, point) => Math.max(most, point.settings.timeoutMs), 0),
        }),
      );
    }
    for (const [i, inOneProcess] of byProcess.entries()) {
      const executor = await RemoteExecutor.load(
        this.#workers[i],
        jobOf(inOneProcess, workplace, marksAll),
        sizesYoung ? [YOUNG_FLAG] : [],
      );
      for (const point of inOneProcess) this.#executors.set(point.index, executor);
    }
    this.#startNs = (performance.now() - startMs) * 1e6;
  }

  async kill(): Promise<void> {
    await Promise.all(this.#workers.map((worker) => worker.kill()));
  }
}

function jobOf(inOneProcess: BenchPoint[], { overrides, traces }: Workplace, marksAll: boolean): Job {
  const programs = programsOf(inOneProcess);
  const sources = [...new Map(inOneProcess.map((point) => [point.entry, point])).values()].map(
    ({ entry, index, combination, caseIndex }) => ({
      program: programs.indexOf(entry.program),
      definition: entry.definition,
      firstIndex: index - combination * entry.listing.cases.length - caseIndex,
    }),
  );
  return { kind: 'measure', overrides, marksAll, traces, sources: sources.sort((a, b) => a.firstIndex - b.firstIndex) };
}
