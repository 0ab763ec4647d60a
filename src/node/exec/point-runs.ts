import { emptyPoint } from '../../measure/point/empty-point.js';
import type { Json, Point, Wall, Warning } from '../../result/result.js';
import { formatPercent, formatTime } from '../../result/units.js';
import { CallTimes, withCallStatistics, withLatency } from '../../stats/call-times.js';
import { estimateCosts, wallOf } from '../../stats/estimate.js';
import { Samples } from '../../stats/samples.js';
import { MetricMeans } from '../collect/metrics.js';
import type { PlannedPoint } from '../sweep/sweep.js';
import type { ExecOptions } from './options.js';
import { outputWarnings } from './output-warnings.js';
import type { RunOutput } from './read-output.js';
import { type Failure, LAUNCHES_KEPT, type Timing } from './shell.js';
import { UsageTotals } from './usage-totals.js';

/** What came of one run, as the journal keeps it. */
export type Run = Failure | (Timing & RunOutput);

/** What decides when a point has had enough runs, and what is made of them. */
type Stopping = Pick<ExecOptions, 'runs' | 'precision' | 'maxTimeMs' | 'latency'>;

/** Fewer runs than this can agree by chance. */
const FEWEST_FOR_PRECISION = 10;

/** Ends the runs of a command that is too quick ever to be precise, before its files fill a folder. */
const MOST_FOR_PRECISION = 1000;

/** A median's 95% margin in interquartile ranges, times the root of the count, as in a notched box plot. */
const MEDIAN_NOTCH = 1.58;

const MOST_SAMPLES = 256;

/** The runs of one point so far. */
export class PointRuns {
  readonly planned: PlannedPoint;
  /** How many runs have ended, well or not. */
  runs = 0;
  readonly #stopping: Stopping;
  readonly #samples = new Samples(MOST_SAMPLES);
  readonly #times: CallTimes;
  readonly #outputs: Json[] = [];
  readonly #metrics = new MetricMeans();
  readonly #usage = new UsageTotals();
  #launchSpreadNs = 0;
  #partlyRead = false;
  #complaint?: string;
  #passedOver?: string;
  #failure?: Failure;
  #failedRuns = 0;
  #givenUp = false;

  constructor(planned: PlannedPoint, stopping: Stopping) {
    this.planned = planned;
    this.#stopping = stopping;
    this.#times = new CallTimes(stopping.runs ?? MOST_FOR_PRECISION);
  }

  /** Adds a run, or the failure of a hook. */
  add(run: Run): void {
    if ('phase' in run) {
      this.#failure ??= run;
      // The repetitions that were asked for go on after a failure, as their output is of use; a hang is not repeated.
      this.#givenUp ||= run.phase !== 'call' || run.status === 'timeout' || !this.#stopping.runs;
      if (run.phase !== 'call') return;
      this.#failedRuns++;
      this.runs++;
      return;
    }
    if (this.runs++ === 0 || this.#stopping.runs) this.#outputs.push(run.output);
    this.#samples.add(Math.max(run.wallNs, 1), 1);
    this.#times.add(Math.max(run.wallNs, 1));
    this.#launchSpreadNs += (run.launchSpreadNs - this.#launchSpreadNs) / this.#samples.totalCalls;
    this.#partlyRead ||= run.partlyRead;
    this.#complaint ??= run.complaint;
    this.#passedOver ??= run.passedOver;
    this.#metrics.add(run);
    if (run.usage) this.#usage.add(run.usage);
  }

  get isDone(): boolean {
    const { runs, precision = 0, maxTimeMs } = this.#stopping;
    if (this.#givenUp) return true;
    if (runs) return this.runs >= runs;
    if (this.#samples.totalNs >= maxTimeMs * 1e6 || this.runs >= MOST_FOR_PRECISION) return true;
    return this.runs >= FEWEST_FOR_PRECISION && (!this.#isResolved() || this.#margin() <= precision);
  }

  /** The share of its work that is done, as far as can be told. */
  get progress(): number {
    const { runs, maxTimeMs } = this.#stopping;
    return Math.min(runs ? this.runs / runs : this.#samples.totalNs / (maxTimeMs * 1e6), 1);
  }

  /** The point's row. */
  toPoint(): Point {
    const point = { ...emptyPoint(this.planned), outputs: this.#outputs };
    if (this.#failure) {
      const { status, phase, message } = this.#failure;
      const share = this.#failedRuns > 0 && this.runs > 1 ? ` (${this.#failedRuns} of ${this.runs} runs failed)` : '';
      return { ...point, status, error: { phase, message: message + share } };
    }
    const { warnings, ...metrics } = this.#metrics.summary();
    return this.#withSingleRuns({
      ...point,
      calls: this.runs,
      wall: this.#wall(),
      ...this.#usage.summary(),
      ...metrics,
      warnings: [...this.#warnings(), ...warnings],
    });
  }

  #withSingleRuns(point: Point): Point {
    const { latency } = this.#stopping;
    if (!point.wall) return latency ? { ...point, latency: null } : point;
    const described = this.runs > MOST_SAMPLES ? withCallStatistics(point, this.#times.describe()) : point;
    return latency ? withLatency(described, this.#times.describe()) : described;
  }

  get #meanNs(): number {
    return this.#samples.totalNs / this.#samples.totalCalls;
  }

  #isResolved(): boolean {
    return this.#meanNs > Math.max(this.#launchSpreadNs, 1);
  }

  /** The runs' own margin, widened by the doubt about the launch cost that was taken off them all. */
  #margin(): number {
    const launchNs = (MEDIAN_NOTCH * this.#launchSpreadNs) / Math.sqrt(LAUNCHES_KEPT);
    return Math.hypot(estimateCosts([this.#samples])[0].rawMargin, launchNs / this.#meanNs);
  }

  #wall(): Wall | null {
    if (!this.#isResolved()) return null;
    return wallOf(this.#samples.costsNs(), { costNs: this.#meanNs, margin: this.#margin() });
  }

  *#warnings(): Generator<Warning> {
    const { precision, runs } = this.#stopping;
    const margin = this.#margin();
    if (!this.#isResolved() || this.#meanNs < 3 * this.#launchSpreadNs) {
      const message = `Starting a shell varies by ${formatTime(this.#launchSpreadNs)}, too much for so quick a command: give it more work.`;
      yield { code: 'coarse-clock', message };
    } else if (precision && !(margin <= precision)) {
      const reached = margin ? `The interval is ±${formatPercent(margin)}` : 'One run gives no interval';
      const remedy = this.runs < MOST_FOR_PRECISION && !runs ? 'raise --max-time' : 'ask for more --runs';
      yield { code: 'imprecise', message: `${reached}, short of the precision asked for: ${remedy}.` };
    }
    yield* outputWarnings({ complaint: this.#complaint, partlyRead: this.#partlyRead, passedOver: this.#passedOver });
  }
}
