// The repeats of one benchmark in one runtime. A worker that dies or hangs costs one point, and the rest go on.
import type { Facts } from '../../measure/execute/executor.js';
import { emptyPoint } from '../../measure/point/empty-point.js';
import { allowingForSeparation } from '../../measure/point/margin.js';
import type { Measurement } from '../../measure/point/measurement.js';
import { type History, PART_NS, type Part, type RepeatPolicy } from '../../measure/schedule/repeats.js';
import { Scheduler } from '../../measure/schedule/scheduler.js';
import { printable } from '../../report/text/printable.js';
import type { SweepRun } from '../sweep/sweep.js';
import { WorkerLost } from '../workers/remote-executor.js';
import type { BenchPoint } from './catalogue.js';
import { coreWatchOf } from './core-memory.js';
import { Findings } from './findings.js';
import { diagnose } from './losses.js';
import { type Repeat, runRepeat } from './repeat.js';
import { Collision } from './run-in.js';
import { firstCallsOf, joinedBy, SharingCheck } from './shared-state.js';
import { type Strategy, sharing } from './strategy.js';
import { isolationTopic } from './wording.js';
import type { WorkerGroup, Workplace } from './worker-group.js';

/** The cases of one combination of parameters. */
export type Combination = BenchPoint[];

/** A point's measurement in the repeat under way, the group that made it, and its share of that group's start. */
type Arrival = [measurement: Measurement, group: WorkerGroup, startNs: number];

/** Gives combinations their repeats, and reports each point when it needs no more. */
export class BenchmarkRun {
  readonly #benchmark: string;
  readonly #combinationOf: Map<BenchPoint, Combination>;
  readonly #workplace: Workplace;
  readonly #run: SweepRun;
  readonly #scheduler: Scheduler;
  readonly #findings: Findings;
  /** The repeat under way, until all the cases of a combination have had it. */
  readonly #arrived = new Map<BenchPoint, Arrival>();
  readonly #sharing: SharingCheck;
  /** Company that has cost a worker. */
  readonly #unwelcome = new Set<number>();
  #strategy: Strategy;
  #part = { points: 0, startNs: 0 };
  #facts?: Facts;
  #marksAll = false;
  #runsInAlone = false;
  #stopped = false;

  constructor(combinations: Combination[], strategy: Strategy, workplace: Workplace, run: SweepRun) {
    const seed = combinations[0][0].settings.seed ?? run.seed;
    this.#benchmark = combinations[0][0].benchmark;
    this.#combinationOf = new Map(combinations.flatMap((cases) => cases.map((point) => [point, cases])));
    this.#workplace = workplace;
    this.#run = run;
    const { runtime, program } = combinations[0][0].entry;
    this.#scheduler = new Scheduler(seed, coreWatchOf(runtime, program.flags));
    this.#findings = new Findings(run, seed, this.#combinationOf.size);
    this.#sharing = new SharingCheck(combinations.flat());
    this.#strategy = strategy;
    if (strategy.fallback && combinations[0][0].entry.listing.chosen.length > 1) this.#noteSharing(strategy.fallback);
    if (strategy.caveat) this.#note(`loading of ${this.#benchmark}`, `In ${this.#benchmark}, ${strategy.caveat}.`);
  }

  get policy(): RepeatPolicy {
    return this.#strategy.policy;
  }

  /** Whether its cases share a process. */
  get isShared(): boolean {
    return this.#strategy.isShared;
  }

  /** False once it was interrupted. */
  get goesOn(): boolean {
    return !this.#stopped && !this.#run.signal.aborted;
  }

  isFinished(cases: Combination): boolean {
    return this.#unfinished(cases).length === 0;
  }

  hasBegun(cases: Combination): boolean {
    return cases.some((point) => !this.#isDue(point) || this.#findings.historyOf(point).measurements.length > 0);
  }

  #unfinished(cases: Combination): BenchPoint[] {
    return cases.filter((point) => !this.#findings.isFinished(point));
  }

  #isDue = (point: BenchPoint): boolean => !this.#findings.isFinished(point) && !this.#arrived.has(point);

  #partSoFar(): Part {
    return { points: this.#part.points, elapsedNs: performance.now() * 1e6 - this.#part.startNs };
  }

  /** The most time that a combination may still take. */
  remainingNs(cases: Combination): number {
    const histories = this.#unfinished(cases).map((point) => this.#findings.historyOf(point));
    if (histories.some(({ measurements }) => measurements.length === 0)) return PART_NS;
    return this.#strategy.policy.remainingNs(histories, this.#partSoFar());
  }

  /** Gives a part that began at `startNs` one more repeat, as far as it gets `withinNs` and without losing a worker. */
  async repeat(combinations: Combination[], startNs: number, withinNs?: number): Promise<void> {
    this.#part = { points: combinations.flat().length, startNs };
    await this.#repeat(combinations, withinNs);
  }

  /** Reports a combination's points with the repeats that they have had, if they have had any. */
  conclude(cases: Combination): void {
    const measured = this.#unfinished(cases).filter((point) => this.#findings.historyOf(point).measurements.length > 0);
    if (measured.length > 0) this.#findings.finish(measured, this.#strategy);
  }

  /** Returns false where a worker was lost. */
  async #repeat(combinations: Combination[], withinNs = Number.POSITIVE_INFINITY): Promise<boolean> {
    let isWhole = true;
    const due = combinations.map((cases) => cases.filter(this.#isDue)).filter((cases) => cases.length > 0);
    try {
      if (due.length > 0) this.#stopped ||= !(await runRepeat({ ...this.#repeatOf(due), withinNs }));
      this.#marksAll = false;
    } catch (error) {
      isWhole = false;
      if (error instanceof Collision) this.#runsInAlone = true;
      else if (error instanceof WorkerLost) await this.#recover(error, due.flat());
      else throw error;
    }
    const whole = combinations.map(([point]) => this.#combinationOf.get(point) as Combination);
    const suspects = this.goesOn ? whole.flatMap((cases) => this.#suspects(cases)) : [];
    if (suspects.length > 0) {
      const again = this.#repeatOf(whole.map((cases) => this.#unfinished(cases)).filter(({ length }) => length > 0));
      const known = Array.from(this.#arrived.values(), ([measurement]) => measurement);
      const reason = await this.#sharing.reasonToShare(suspects, known, again, this.#strategy);
      if (reason) this.#share(reason);
    }
    for (const cases of whole) await this.#settle(cases);
    return isWhole;
  }

  #repeatOf(combinations: Combination[]): Repeat {
    const { processOf, policy, isShared, companyOf } = this.#strategy;
    const { hasCallbacks } = combinations[0][0].entry.listing;
    const own = new Set(combinations.flat());
    const company = isShared && companyOf ? [...own].flatMap(companyOf) : [];
    const welcome = company.filter(({ index }) => !this.#unwelcome.has(index));
    return {
      combinations: welcome.length > 0 ? joinedBy(combinations, welcome) : combinations,
      processOf,
      scheduler: this.#scheduler,
      workplace: this.#workplace,
      expected: policy.expected,
      marksAll: this.#marksAll,
      runsInAlone: this.#runsInAlone,
      withinNs: Number.POSITIVE_INFINITY,
      allowanceOf: (point, startNs) => {
        if (!own.has(point)) return firstCallsOf(point);
        const started = (rival: BenchPoint): History => {
          const history = this.#findings.historyOf(rival);
          return { ...history, startsNs: [...history.startsNs, startNs] };
        };
        const rivals = this.#unfinished(this.#combinationOf.get(point) as Combination);
        return policy.allowanceOf(started(point), rivals.map(started), this.#partSoFar());
      },
      onStarted: async (group) => {
        this.#facts = group.executors[0].facts;
        for (const executor of hasCallbacks ? group.executors : []) await executor.send(this.#findings.opening);
      },
      onIdle: (underway) => this.#showProgress(underway),
      onMeasured: async (cases, startNs, group) => {
        if (!own.has(cases[0].task as BenchPoint)) return;
        for (const one of cases) this.#arrived.set(one.task as BenchPoint, [one, group, startNs]);
        await this.#settle(
          this.#combinationOf.get(cases[0].task as BenchPoint) as Combination,
          hasCallbacks ? group : undefined,
        );
      },
    };
  }

  /** Once all the cases of a combination have had a repeat, records it, and reports those that need no other. */
  async #settle(cases: Combination, listeners?: WorkerGroup): Promise<void> {
    const points = this.#unfinished(cases);
    if (points.length === 0 || points.some(this.#isDue) || this.#suspects(cases).length > 0) return;
    const arrivals = points.map((point) => this.#arrived.get(point) as Arrival);
    const failed = points.filter((_, i) => arrivals[i][0].failure);
    allowingForSeparation(arrivals).forEach((measurement, i) => {
      this.#findings.add(measurement, arrivals[i][2]);
      this.#arrived.delete(points[i]);
    });
    const news = failed.map((point) => [point, this.#findings.finish([point], this.#strategy)[0]] as const);
    const rest = this.#unfinished(cases);
    if (rest.length > 0 && this.remainingNs(rest) === 0) {
      news.push(...this.#findings.finish(rest, this.#strategy).map((command, i) => [rest[i], command] as const));
    }
    this.#showProgress();
    for (const [point, command] of news) await (listeners?.executorOf(point) ?? listeners?.executors[0])?.send(command);
  }

  /** `underway` is the work of the repeat under way, counted in points. */
  #showProgress(underway = 0): void {
    const { expected, usualMost = expected } = this.policy;
    this.#run.idle(this.#findings.underway(usualMost) + underway / usualMost);
  }

  /** A point that has worked by itself in an earlier repeat needs no other. */
  #suspects(cases: Combination): Measurement[] {
    if (!this.#strategy.checksSharing) return [];
    const untried = cases.filter((point) => this.#findings.historyOf(point).measurements.length === 0);
    return this.#sharing.suspectsAmong(untried.flatMap((point) => this.#arrived.get(point)?.[0] ?? []));
  }

  /** From now on all cases share a process, and what they did apart is forgotten. */
  #share(reason: string): void {
    this.#strategy = sharing(this.#strategy, reason);
    this.#arrived.clear();
    this.#noteSharing(reason);
  }

  #noteSharing(reason: string): void {
    const benchmark = this.#benchmark;
    const note = `The cases of ${benchmark} shared a process, and may have slowed each other, because ${reason}.`;
    this.#note(isolationTopic(benchmark), note);
  }

  #note(topic: string, note: string): void {
    this.#findings.restart(topic, note);
    this.#run.log(`${printable(note)}\n`);
  }

  async #recover(lost: WorkerLost, points: BenchPoint[]): Promise<void> {
    const found = this.#run.signal.aborted ? ({ type: 'stopped' } as const) : diagnose(lost, points, this.#isDue);
    if (found.type === 'stopped') this.#stopped = true;
    else if (found.type === 'unloadable') {
      const wasAlone =
        points[0].settings.mode === 'first-call' || new Set(points.map(this.#strategy.processOf)).size < 2;
      if (wasAlone) throw found.refusal;
      this.#share(`its file cannot be loaded in two at once (${found.message})`);
    } else if (found.type === 'unexplained') {
      // The next page marks everything, and meets the fault again.
      this.#marksAll = found.marksAll;
      if ('mark' in lost.response && lost.response.mark?.exact) this.#unwelcome.add(lost.response.mark.index);
      this.#run.log(`A worker was lost (${found.message}); measuring its unfinished points again.\n`);
    } else if (found.stray && points.length > 1) {
      this.#run.log(`A worker was lost (${found.error.message}); measuring the point that was running again, alone.\n`);
      // Alone in a fresh worker, the suspect is either cleared or meets the fault again.
      const cleared = await this.#repeat([[found.point]]);
      if (cleared && found.error.phase === 'setup') this.#scheduler.stopInterleaving();
    } else {
      const { point, status, error } = found;
      this.#marksAll = false;
      this.#findings.report(point, { ...emptyPoint(point), status, error }, (this.#facts as Facts).environment);
      this.#showProgress();
    }
  }
}
