import { environmentOf, joinEnvironments, WANDERING } from '../../measure/point/environment.js';
import { joinRivals } from '../../measure/point/join.js';
import type { Measurement } from '../../measure/point/measurement.js';
import { trackProgress } from '../../measure/progress.js';
import type { History } from '../../measure/schedule/repeats.js';
import type { Environment, Point } from '../../result/result.js';
import { locate } from '../load/errors/locate.js';
import type { SweepRun } from '../sweep/sweep.js';
import type { Command } from '../workers/protocol.js';
import type { BenchPoint } from './catalogue.js';
import type { Strategy } from './strategy.js';
import { FLAGS } from './wording.js';

/** What the repeats of one benchmark have found so far, and which points are finished. Only finished ones are reported. */
export class Findings {
  readonly #run: SweepRun;
  readonly #seed: number;
  readonly #progress: ReturnType<typeof trackProgress>;
  readonly #histories = new Map<BenchPoint, History>();
  readonly #finished = new Set<BenchPoint>();
  #notes: Record<string, string> = {};

  constructor(run: SweepRun, seed: number, total: number) {
    this.#run = run;
    this.#seed = seed;
    this.#progress = trackProgress(total);
  }

  isFinished(point: BenchPoint): boolean {
    return this.#finished.has(point);
  }

  historyOf(point: BenchPoint): History {
    return this.#histories.get(point) ?? { task: point, measurements: [], startsNs: [] };
  }

  /** The work on unfinished points, counted in points, if each gets about `expected` repeats. */
  underway(expected: number): number {
    const counts = Array.from(this.#histories.values(), ({ measurements }) => measurements.length);
    return counts.reduce((sum, count) => sum + count / Math.max(expected, count + 1), 0);
  }

  /** The progress of a sweep with nothing finished. */
  get opening(): Command {
    return { type: 'announce', progress: this.#progress(this.#finished.size) };
  }

  add(measurement: Measurement, startNs: number): void {
    const point = measurement.task as BenchPoint;
    const { measurements, startsNs } = this.historyOf(point);
    this.#histories.set(point, {
      task: point,
      measurements: [...measurements, measurement],
      startsNs: [...startsNs, startNs],
    });
  }

  /** Forgets the repeats of all unfinished points, and has every point from now on carry a note. */
  restart(topic: string, note: string): void {
    this.#histories.clear();
    this.#notes = { ...this.#notes, [topic]: note };
  }

  /** Joins the repeats of rivals and reports them. Returns what a definition's callbacks should be told of each. */
  finish(rivals: BenchPoint[], { join, policy }: Strategy): Command[] {
    const rows = rivals.map((point) => this.historyOf(point).measurements);
    this.#run.agreement.keep(rows.map(([first]) => first));
    return (join?.(rows) ?? joinRivals(rows, FLAGS, policy.isExact)).map(({ point, wandered }, i): Command => {
      const environment = rows[i].map((one) => environmentOf(one, point, this.#seed, FLAGS)).reduce(joinEnvironments);
      const reported = this.report(rivals[i], point, wandered ? { ...environment, notes: WANDERING } : environment);
      return { type: 'announce', point: reported, progress: this.#progress(this.#finished.size) };
    });
  }

  /** Reports a point as it is, but for its stack, which is made to name the user's files. */
  report(planned: BenchPoint, point: Point, environment: Omit<Environment, 'seed'>): Point {
    const located = point.error ? { ...point, error: locate(point.error, [planned.entry.program]) } : point;
    const notes = { ...environment.notes, ...this.#notes };
    this.#histories.delete(planned);
    this.#finished.add(planned);
    this.#run.report(located, { ...environment, seed: this.#seed, ...(Object.keys(notes).length > 0 && { notes }) });
    return located;
  }
}
