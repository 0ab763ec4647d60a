import { type Estimate, estimateCosts } from '../../stats/estimate.js';
import { sum } from '../../stats/sum.js';
import type { Finding } from '../execute/executor.js';
import type { Measurement } from '../point/measurement.js';
import { type Batch, sumBatches } from '../timing/batch.js';
import type { Visit } from '../timing/visit.js';
import { latencyReserveNs } from './latency-pass.js';
import { memoryReserveNs } from './memory-time.js';
import type { ScheduledPoint } from './scheduled-point.js';
import { isSettled, spreadOf } from './stopping.js';
import { byEpoch, samplesOf, type Turn, TurnLog, totalOf } from './turn-log.js';
import { batchNsOf, type Circumstances, type Stride, slownessOfRefills } from './visits.js';
import { concludeWarmUp, findWarmUp, reviseWarmUp, type WarmUp } from './warm-up.js';

/** However long `setup` and the first calls took, a point keeps this share of its time for the calls that follow. */
const LEAST_SHARE_LEFT = 0.25;

/** A call this long is a fair sample even in a turn that was meant as warm-up: what ran before it hardly matters. */
const WHOLE_SAMPLE_NS = 10e6;

/** How a point should be visited is judged by this many of its latest turns. */
const RECENT_TURNS = 32;

/** A function that computes by itself is on the processor all the time, with at most the collector's threads beside it. */
const LEAST_CPU_SHARE = 0.9;
const MOST_OTHER_SHARE = 0.5;

/** One point in adaptive mode: its turns, and what has been made of them. */
export class AdaptivePoint {
  readonly point: ScheduledPoint;
  readonly #log = new TurnLog();
  readonly #endNs: number;
  #callNs: number;
  #timedNs = 0;
  #warmUp: WarmUp = { turns: 1, steady: false };
  #stride: Stride = 'short';
  /** Turns before this epoch were of another stride. */
  #strideEpoch = 0;
  /** The turns that count. */
  #kept: Turn[] = [];
  #estimate?: Estimate;
  #refillSlowness?: number;
  #settled = false;

  constructor(point: ScheduledPoint, { firstCallNs, batch, callNs }: Finding<'begin'>) {
    this.point = point;
    this.#callNs = callNs;
    this.#endNs = Math.max(point.allowance.totalNs, point.spentNs + point.allowance.totalNs * LEAST_SHARE_LEFT);
    const second = { ...batch, otherThreadsNs: 0, compiling: false, callNs };
    this.#log.add([{ ...second, elapsedNs: firstCallNs, lostNs: 0 }], -2, firstCallNs, false);
    this.add([second], -1, callNs, true);
  }

  get callNs(): number {
    return this.#callNs;
  }

  get stride(): Stride {
    return this.#stride;
  }

  get isSteady(): boolean {
    return this.#warmUp.steady;
  }

  get isSettled(): boolean {
    return this.#settled;
  }

  /** The time that its warm-up took after the first call. */
  get warmUpNs(): number {
    return this.#log.turns.slice(1, this.#warmUp.turns).reduce((sum, turn) => sum + turn.elapsedNs, 0);
  }

  /** Whether, since it is warm, it has neither waited for other threads or processes nor kept any busy. */
  get isSingleThreaded(): boolean {
    const { elapsedNs, userNs, systemNs } = sumBatches(this.#log.turns.slice(this.#warmUp.turns));
    const otherNs = sum(this.#log.evidence.otherThreadsNs.slice(this.#warmUp.turns));
    return userNs + systemNs > LEAST_CPU_SHARE * elapsedNs && otherNs < MOST_OTHER_SHARE * elapsedNs;
  }

  /** The first epoch whose turn may count. */
  get firstEpoch(): number {
    const lastCold = this.#log.turns[this.#warmUp.turns - 1];
    return this.#strideEpoch ? Math.max(lastCold.epoch + 1, this.#strideEpoch) : lastCold.epoch + 1;
  }

  /** How much slower its refills are than its visits, lately; undefined until there are enough of them. */
  get refillSlowness(): number | undefined {
    return this.#refillSlowness;
  }

  /** The visits of its latest turns that count. */
  get recentVisits(): Visit[] {
    return this.#kept.slice(-RECENT_TURNS).flatMap((turn) => turn.visits);
  }

  get kept(): Turn[] {
    return this.#kept;
  }

  /** The time that it may still spend on turns; 0 where no further call fits. */
  get leftNs(): number {
    const { failure, spentNs, allowance, executor } = this.point;
    const reserveNs = executor.facts.hasMemory ? memoryReserveNs(allowance, this.#callNs) : 0;
    // On a clock that only calls move, a function that takes no time would otherwise never finish.
    const leftNs = this.#endNs - reserveNs - latencyReserveNs(this.point) - Math.max(spentNs, this.#timedNs);
    return failure || leftNs <= this.#callNs / 2 ? 0 : leftNs;
  }

  get circumstances(): Circumstances {
    const { executor, allowance } = this.point;
    const { totalNs } = allowance;
    return {
      facts: executor.facts,
      totalNs,
      leftNs: this.leftNs,
      timedNs: this.#settled ? 0 : this.#timedNs,
      callNs: this.#callNs,
      refillSlowness: this.#refillSlowness,
    };
  }

  /** Records a turn. */
  add(visits: Visit[], epoch: number, spentNs: number, warming: boolean): void {
    const { resolutionNs } = this.point.executor.facts.clock;
    const countedNs = spentNs || (resolutionNs ? 0 : visits.length * batchNsOf(this.circumstances));
    this.#callNs = visits[visits.length - 1].callNs;
    this.#timedNs += countedNs;
    this.#log.add(visits, epoch, countedNs, !warming || visits[0].elapsedNs > WHOLE_SAMPLE_NS * visits[0].calls);
    if (warming) this.#warmUp = findWarmUp(this.#log.evidence);
  }

  /** Later turns may show that earlier ones were not warm after all. */
  reviewWarmUp(): void {
    this.#warmUp = reviseWarmUp(this.#log.evidence, this.#warmUp, this.#estimate?.drift ?? 0);
  }

  /** Visits it in another way from this epoch on, and sets the samples so far aside. */
  changeStride(stride: Stride, epoch: number): void {
    this.#stride = stride;
    if (this.#kept.length > 0) this.#strideEpoch = epoch;
    this.#settled = false;
  }

  /** Decides which turns count: the warm ones, and where there is time to make up for others, none before `firstEpoch`. */
  select(firstEpoch: number): void {
    const from = (epoch: number): Turn[] => this.#log.turns.filter((turn) => turn.sampled && turn.epoch >= epoch);
    const own = from(this.firstEpoch);
    const shared = from(Math.max(this.firstEpoch, firstEpoch));
    this.#kept = this.leftNs > 0 || 2 * shared.length >= own.length ? shared : own;
    this.#refillSlowness = slownessOfRefills(this.recentVisits, this.point.executor.facts) ?? this.#refillSlowness;
  }

  /** Takes the estimate of the turns that count, and decides whether it needs more. */
  judge(estimate: Estimate, blockPoints: number, rivalsAreOut: boolean): void {
    const { allowance, executor } = this.point;
    const standing = { ...this.#figuresOf(this.#kept), turns: this.#kept.length, estimate, blockPoints, rivalsAreOut };
    this.#estimate = standing.total.elapsedNs > 0 ? estimate : undefined;
    this.#settled = this.isSteady && !!this.#estimate && isSettled(standing, allowance, executor.facts);
  }

  #figuresOf(turns: Turn[]): { total: Batch; samplingNs: number; spread: number } {
    const samplingNs = turns.reduce((sum, turn) => sum + turn.spentNs, 0);
    return { total: totalOf(turns), samplingNs, spread: spreadOf(this.#stride, this.point.allowance.precision) };
  }

  conclude(): Pick<Measurement, 'timing' | 'calls'> {
    const { turns: warmUpTurns, cold } = concludeWarmUp(this.#log.evidence, this.#warmUp);
    const shared = this.isSteady ? this.#estimate : undefined;
    // The time ran out first, so the warmest turns stand in, whatever they were meant for.
    const turns = shared ? this.#kept : this.#log.turns.slice(warmUpTurns);
    const figures = this.#figuresOf(turns);
    const { calls, elapsedNs } = figures.total;
    if (elapsedNs === 0) return { calls };
    const estimate = shared ?? estimateCosts([byEpoch(turns, turns[0].epoch)])[0];
    return { calls, timing: { ...figures, samples: samplesOf(turns), estimate, cold } };
  }
}
