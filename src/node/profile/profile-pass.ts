// Profiles points after all timing is over, one at a time, in fresh workers that are laid out as the timed ones were.
import { groupBy } from '../../result/group.js';
import type { BenchPoint, Entry } from '../runner/catalogue.js';
import { WorkerGroup, type Workplace } from '../runner/worker-group.js';
import { ProgressDisplay } from '../sweep/progress-display.js';
import { type RemoteExecutor, WorkerLost } from '../workers/remote-executor.js';
import { Frames } from './frames.js';
import { inliningFlags } from './inlining.js';
import { type Outcome, profileOf, type Subject } from './point-profile.js';
import { callOnce, type Expectation, NoProfiler, recordFirstCall, recordPoint } from './record-point.js';
import type { Recording } from './recording.js';

/** How a pass is made. */
export interface PassOptions extends Omit<Workplace, 'log'> {
  /** The folder for the `.cpuprofile` files. */
  profileFolder: string;
  showProgress?: boolean;
  /** All the sweep's points that succeeded. */
  points: BenchPoint[];
  /** Whether the cases of a point's benchmark were timed in one process. */
  isShared(point: BenchPoint): boolean;
}

/** Why a runtime has no profiles. */
const UNSUPPORTED: Record<string, string> = {
  bun: 'its profiler misses inlined functions, the collector and waiting, so its shares would be wrong',
};
const NO_INSPECTOR = 'the protocol that drives it has no profiler';
const PROFILED = ['node', 'deno', 'chromium'];

/** A busy machine, or a long `setupEach`, can leave a point too few samples. It is then tried this much longer. */
const STRETCH = 5;

/** First calls are sampled in fresh processes until they have taken this long, or are this many. */
const FIRST_CALLS_MS = 300;
const MOST_FIRST_CALLS = 8;

const IN_FLIGHT = 'the samples of calls in flight cannot be told apart; profile it at concurrency 1';

function describeFailure(error: unknown): string {
  if (!(error instanceof WorkerLost)) return (error as Error).message;
  const { response } = error;
  return 'error' in response ? response.error.message : 'it timed out';
}

/** The profiling of some points. */
export class ProfilePass {
  /** What has been found so far, by the points' indices. After an abort or an error it is not all. */
  readonly outcomes = new Map<number, Outcome>();
  readonly #subjects: Map<BenchPoint, Subject>;
  readonly #options: PassOptions;
  readonly #display: ProgressDisplay;
  #group?: WorkerGroup;

  constructor(subjects: Subject[], options: PassOptions) {
    this.#subjects = new Map(subjects.map((subject) => [subject.planned, subject]));
    this.#options = options;
    this.#display = new ProgressDisplay(
      subjects.length,
      0,
      options.showProgress !== false && subjects.length > 0,
      'profiles',
    );
  }

  /** Throws only where a file cannot be written. */
  async run(): Promise<void> {
    try {
      for (const benchmark of groupBy(this.#subjects.keys(), (point) => point.entry)) {
        const isShared = this.#options.isShared(benchmark[0]);
        const byProcess = isShared ? [this.#withCompany(benchmark)] : groupBy(benchmark, (point) => point.case);
        for (const inOneProcess of byProcess)
          await this.#profileInOneProcess(inOneProcess, inOneProcess[0].entry).finally(() => this.#endWorker());
      }
    } finally {
      this.#display.finish(this.outcomes.size);
    }
  }

  /** A case may need what an earlier one of its combination leaves behind. */
  #withCompany(points: BenchPoint[]): BenchPoint[] {
    const lastCases = new Map(points.map(({ combination, caseIndex }) => [combination, caseIndex]));
    return this.#options.points.filter(
      ({ entry, combination, caseIndex }) =>
        entry === points[0].entry && caseIndex <= (lastCases.get(combination) ?? -1),
    );
  }

  async #profileInOneProcess(inOneProcess: BenchPoint[], { runtime, program }: Entry): Promise<void> {
    const frames = new Frames(program);
    let unsupported = PROFILED.includes(runtime.name) ? undefined : (UNSUPPORTED[runtime.name] ?? NO_INSPECTOR);
    for (const point of inOneProcess) {
      this.#display.draw(this.outcomes.size);
      let outcome = unsupported ? { unsupported } : await this.#attempt(inOneProcess, point, frames, 1);
      if (outcome && 'failure' in outcome && outcome.wantsSamples)
        outcome = await this.#attempt(inOneProcess, point, frames, STRETCH);
      if (this.#options.signal.aborted) return;
      if (outcome && 'unsupported' in outcome) ({ unsupported } = outcome);
      if (outcome && this.#subjects.has(point)) this.outcomes.set(point.index, outcome);
    }
  }

  /** A failure costs one point its profile, and the next gets a fresh worker. A point that is only company has no outcome. */
  async #attempt(
    inOneProcess: BenchPoint[],
    point: BenchPoint,
    frames: Frames,
    stretch: number,
  ): Promise<Outcome | undefined> {
    const { signal, profileFolder } = this.#options;
    const subject = this.#subjects.get(point);
    const { mode } = point.settings;
    if (mode === 'concurrent' && point.params.concurrency !== 1) return { failure: IN_FLIGHT };
    let recordings: Recording[];
    try {
      if (!subject) return void (await callOnce(await this.#workerFor(inOneProcess), point));
      const { wall, memory } = subject.timed;
      const expectation = { callNs: wall?.estimate, callBytes: memory?.allocated ?? undefined, stretch };
      recordings =
        mode === 'first-call'
          ? await this.#recordFirstCalls(point, expectation)
          : [await recordPoint(await this.#workerFor(inOneProcess), point, expectation, signal)];
    } catch (error) {
      await this.#endWorker();
      if (error instanceof NoProfiler) return { unsupported: `this version has no profiler (${error.message})` };
      return { failure: describeFailure(error) };
    }
    return profileOf(recordings, subject, frames, profileFolder);
  }

  async #recordFirstCalls(point: BenchPoint, { callNs, stretch }: Expectation): Promise<Recording[]> {
    const recordings: Recording[] = [];
    for (let sampledMs = 0; sampledMs < FIRST_CALLS_MS && recordings.length < MOST_FIRST_CALLS * stretch; ) {
      this.#options.signal.throwIfAborted();
      const recording = await recordFirstCall(await this.#workerFor([point]), point, callNs);
      await this.#endWorker();
      recordings.push(recording);
      sampledMs += recording.calls.elapsedMs;
    }
    return recordings;
  }

  async #workerFor(inOneProcess: BenchPoint[]): Promise<RemoteExecutor> {
    if (!this.#group) {
      this.#group = new WorkerGroup();
      const v8Flags = inliningFlags(inOneProcess[0].entry.runtime);
      await this.#group.start(
        [inOneProcess],
        { ...this.#options, v8Flags, log: (text) => this.#display.log(text) },
        false,
      );
    }
    return this.#group.executorOf(inOneProcess[0]);
  }

  async #endWorker(): Promise<void> {
    await this.#group?.kill();
    this.#group = undefined;
  }
}
