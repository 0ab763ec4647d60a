// Gives the points of a comparison their pairs of processes, in the order in which they help most to decide it.
import { expectedMs, type GateRules, nextPairs } from '../../analysis/next-pairs.js';
import type { PlannedTask } from '../../measure/define/plan.js';
import { BLOCK_POINTS } from '../../measure/schedule/block.js';
import { groupBy } from '../../result/group.js';
import type { Environment, Point } from '../../result/result.js';
import type { SweepRun } from '../sweep/sweep.js';
import { BenchmarkRun } from './benchmark-run.js';
import type { BenchPoint, Entry } from './catalogue.js';
import { type Counterparts, sidesOf } from './counterparts.js';
import { untilDecided } from './pair-policy.js';
import type { PairedPoint } from './paired-point.js';
import { strategyOf, strategyOfSides } from './strategy.js';
import type { Workplace } from './worker-group.js';

/** What was found of one side of a point. */
export interface Found {
  point: Point;
  environment: Environment;
}

/** The measuring of one comparison. */
export class GateRun {
  /** What was found of the points that an abort left undecided. They stay out of the journal, to be resumed. */
  readonly undecided: Found[] = [];
  readonly #points: PairedPoint[];
  readonly #pairedAt: Map<number | undefined, PairedPoint>;
  readonly #rules: GateRules;
  readonly #run: SweepRun;
  readonly #runs = new Map<Entry, BenchmarkRun>();
  readonly #startMs = performance.now();
  #underway = { points: [] as PairedPoint[], startMs: this.#startMs };
  #isStopped = false;

  /** `all` has the points that need no timing too, since the others may need what they leave behind. */
  constructor(points: PairedPoint[], all: Counterparts[], rules: GateRules, workplace: Workplace, run: SweepRun) {
    this.#points = points;
    this.#pairedAt = new Map(points.flatMap((point) => sidesOf(point).map(({ index }) => [index, point])));
    this.#rules = rules;
    this.#run = run;
    const olds = new Set(all.map(({ before }) => before));
    const entries = groupBy(all.flatMap(sidesOf), ({ entry }) => entry);
    const casesOf = new Map(entries.map((own) => [own[0].entry, groupBy(own, (point) => point.case)]));
    const pairedOf = ({ index }: PlannedTask): PairedPoint => this.#pairedAt.get(index) as PairedPoint;
    const own = {
      sideOf: (point: BenchPoint) => olds.has(point),
      companyOf: ({ entry, combination }: BenchPoint) =>
        (casesOf.get(entry) as BenchPoint[][])
          // Where `where` leaves a case out at these parameters, its first point stands in.
          .map((ofCase) => ofCase.find((other) => other.combination === combination) ?? ofCase[0])
          .filter((other) => !this.#pairedAt.get(other.index)?.hasFailed(other)),
      policy: untilDecided(pairedOf, () => this.#underway.points.length, rules),
      join: (rows) => pairedOf(rows[0][0].task).join(rows),
    } satisfies Parameters<typeof strategyOfSides>[1];
    const watched: SweepRun = { ...run, report: (...found) => this.report(...found), idle: () => run.idle() };
    for (const benchmark of groupBy(points, ({ planned }) => planned.entry)) {
      const [{ planned }] = benchmark;
      const caveat = sidesOf(benchmark[0]).flatMap((side) => strategyOf(side, {}).caveat ?? [])[0];
      const strategy = { ...strategyOfSides(planned, own), caveat };
      this.#runs.set(planned.entry, new BenchmarkRun(benchmark.map(sidesOf), strategy, workplace, watched));
    }
  }

  /** Whether the cases of a benchmark, which is known by its new side, were measured in one process. */
  isShared(entry: Entry): boolean {
    return this.#runs.get(entry)?.isShared ?? true;
  }

  /** About how long it will still take; null until a pair has shown the pace. */
  get remainingMs(): number | null {
    const { startMs } = this.#underway;
    const ms = expectedMs(this.#points, this.#rules, startMs - this.#startMs);
    return ms && Math.max(ms - (performance.now() - startMs), ms / 4);
  }

  async measure(): Promise<void> {
    const elapsedMs = (): number => performance.now() - this.#startMs;
    for (let next = this.#points; next.length > 0; next = nextPairs(this.#points, this.#rules, elapsedMs())) {
      for (const points of this.#batchesOf(next)) if (!this.#isStopped) await this.#addPair(points);
      if (this.#isStopped) break;
    }
    for (const point of this.#points) this.#runOf(point).conclude(sidesOf(point));
  }

  #runOf({ planned }: PairedPoint): BenchmarkRun {
    return this.#runs.get(planned.entry) as BenchmarkRun;
  }

  /** The points that each pair of processes takes on. No other process is alive meanwhile, to wait and go cold. */
  #batchesOf(points: PairedPoint[]): PairedPoint[][] {
    return groupBy(points, ({ planned }) => planned.entry)
      .flatMap((benchmark) => groupBy(benchmark, (point) => this.#runOf(point).isShared || point.planned.case))
      .flatMap((inOneProcess) => groupBy(inOneProcess.entries(), ([i]) => Math.floor(i / BLOCK_POINTS)))
      .map((batch) => batch.map(([, point]) => point));
  }

  async #addPair(points: PairedPoint[]): Promise<void> {
    const run = this.#runOf(points[0]);
    const [startMs, wasShared] = [performance.now(), run.isShared];
    this.#underway = { points, startMs };
    // The process that warms up first can stay a little slower, so the sides change places.
    const turns = points.map((point) => (point.pairs.length % 2 ? sidesOf(point).reverse() : sidesOf(point)));
    // A side with fixed runs cannot take turns with one that has none.
    const isFixed = ({ settings }: BenchPoint): boolean => !!settings.runs;
    const combinations = turns.flatMap((sides) => groupBy(sides, isFixed));
    for (const alike of groupBy(combinations, ([point]) => isFixed(point)))
      if (run.goesOn) await run.repeat(alike, startMs * 1e6);
    // Once cases share a process, what they did apart is forgotten.
    for (const point of run.isShared === wasShared ? [] : this.#points)
      if (this.#runOf(point) === run && !run.hasBegun(sidesOf(point))) point.update([[], []]);
    for (const point of points) point.pairMs = (performance.now() - startMs) / points.length;
    this.#underway = { points: [], startMs: performance.now() };
    this.#isStopped = !run.goesOn;
  }

  /** Reports a side that is finished, or after an abort keeps it with the undecided. */
  report(point: Point, environment: Environment): void {
    this.#pairedAt.get(point.index)?.report(point);
    if (this.#isStopped) this.undecided.push({ point, environment });
    else this.#run.report(point, environment);
  }
}
