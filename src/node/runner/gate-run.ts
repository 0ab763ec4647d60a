// Measures the two sides of a comparison in one pair of processes after another, for as long as a point is undecided.
import { type GateRules, isDecided, nextPairs } from '../../analysis/next-pairs.js';
import { groupBy } from '../../result/group.js';
import { paramsKey } from '../../result/params.js';
import type { SweepRun } from '../sweep/sweep.js';
import type { Entry } from './catalogue.js';
import { sidesOf } from './counterparts.js';
import { type Found, measurePair } from './one-pair.js';
import type { PairedPoint } from './paired-point.js';
import type { Workplace } from './worker-group.js';

/** For the progress bar: with this many pairs, an undecided point counts as half done. */
const HALFWAY_PAIRS = 4;

/** The measuring of one comparison. */
export class GateRun {
  readonly #points: PairedPoint[];
  readonly #rules: GateRules;
  readonly #workplace: Workplace;
  readonly #run: SweepRun;
  readonly #startMs = performance.now();
  readonly #unreported: Set<PairedPoint>;
  /** Benchmarks whose cases have been tried in one process, and whether they need that. */
  readonly #shares = new Map<Entry, boolean>();

  constructor(points: PairedPoint[], rules: GateRules, workplace: Workplace, run: SweepRun) {
    this.#points = points;
    this.#rules = rules;
    this.#workplace = workplace;
    this.#run = run;
    this.#unreported = new Set(points);
  }

  /** What was found of the points that an abort left undecided. They stay out of the journal, to be resumed. */
  get undecided(): Found[] {
    return [...this.#unreported].flatMap((point) => point.findings);
  }

  async measure(): Promise<void> {
    const { signal } = this.#run;
    for (
      let next = this.#points;
      next.length > 0;
      next = nextPairs(this.#points, this.#rules, performance.now() - this.#startMs)
    ) {
      for (const benchmark of groupBy(next, ({ planned }) => planned.entry)) {
        for (const points of groupBy(benchmark, ({ planned }) => this.isShared(planned.entry) || planned.case)) {
          if (signal.aborted || !(await this.#addPair(points))) return;
        }
      }
    }
    this.#report([...this.#unreported]);
  }

  /** As under `run`, cases are kept apart unless `runs` is fixed or callbacks expect to see them all. */
  isShared(entry: Entry): boolean {
    return this.#shares.get(entry) ?? Boolean(entry.listing.settings.runs || entry.listing.hasCallbacks);
  }

  /** Gives points of one benchmark another pair. Returns false where measuring was stopped. */
  async #addPair(points: PairedPoint[]): Promise<boolean> {
    const { entry } = points[0].planned;
    const startMs = performance.now();
    const fails = ({ planned }: PairedPoint, found: Map<number, Found>) =>
      found.get(planned.index)?.point.status === 'error';
    let found = await this.#measure(points, this.isShared(entry));
    const failed = points.filter((point) => fails(point, found));
    // A case may fail for want of what another leaves behind.
    if (failed.length > 0 && entry.listing.chosen.length > 1 && !this.isShared(entry) && !this.#shares.has(entry)) {
      const together = await this.#measure(points, true);
      this.#shares.set(
        entry,
        failed.some((point) => together.has(point.planned.index) && !fails(point, together)),
      );
      if (this.isShared(entry)) found = together;
    }
    const { pairs, timeLimitMs = Number.POSITIVE_INFINITY } = this.#rules;
    const tookMs = performance.now() - startMs;
    const mayRetake = !pairs && performance.now() - this.#startMs + tookMs < timeLimitMs;
    for (const point of points) point.add(found, tookMs / points.length, mayRetake);
    this.#report(points.filter((point) => isDecided(point, this.#rules)));
    return points.flatMap(sidesOf).every(({ index }) => found.has(index));
  }

  /** Where `shared`, the other cases of the points' combinations run beside them, although they need no further pair. */
  #measure(points: PairedPoint[], shared: boolean): Promise<Map<number, Found>> {
    const [{ planned: first, pairs }] = points;
    const combinations = new Set(points.map(({ planned }) => paramsKey(planned.params)));
    const isCompany = ({ planned, ended }: PairedPoint): boolean =>
      !ended && planned.entry === first.entry && combinations.has(paramsKey(planned.params));
    const doneOf = (point: PairedPoint): number =>
      (2 * point.pairs.length) / (this.#rules.pairs ?? point.pairs.length + HALFWAY_PAIRS);
    const underway = [...this.#unreported].reduce((sum, point) => sum + doneOf(point), 0);
    return measurePair(shared ? this.#points.filter(isCompany) : points, {
      threshold: this.#rules.threshold,
      isFirst: pairs.length === 0,
      swapped: pairs.length % 2 === 1,
      workplace: this.#workplace,
      run: { ...this.#run, idle: () => this.#run.idle(underway) },
    });
  }

  #report(points: PairedPoint[]): void {
    for (const { point, environment } of points.flatMap((one) => (this.#unreported.delete(one) ? one.findings : []))) {
      this.#run.report(point, environment);
    }
  }
}
