import type { SharedCore } from '../../result/result.js';
import { type Estimate, estimateCosts } from '../../stats/estimate.js';
import { sum } from '../../stats/sum.js';
import type { Finding } from '../execute/executor.js';
import type { Measurement } from '../point/measurement.js';
import type { Batch } from '../timing/batch.js';
import type { Visit } from '../timing/visit.js';
import type { CoreWatch } from './core-watch.js';
import { latencyReserveNs } from './latency-pass.js';
import { memoryReserveNs } from './memory-time.js';
import { WAITS_FOR_HEAP } from './rules.js';
import type { ScheduledPoint } from './scheduled-point.js';
import { isSettled, spreadOf } from './stopping.js';
import { byEpoch, samplesOf, type Turn, TurnLog, totalOf } from './turn-log.js';
import { type Chosen, chooseTurns } from './undisturbed.js';
import { batchNsOf, type Circumstances, slownessOfRefills, type VisitKind } from './visits.js';
import { concludeWarmUp, findWarmUp, reviseWarmUp, type WarmUp } from './warm-up.js';

/** However long `setup` and the first calls took, a point keeps this share of its time for the calls that follow. */
const LEAST_SHARE_LEFT = 0.25;

/** A call this long is a fair sample even in a turn that was meant as warm-up: what ran before it hardly matters. */
const WHOLE_SAMPLE_NS = 10e6;

/**
 * A heap reaches its size within this much growth. One that grows further, or until only this share of the time so far
 * is left, is the function's doing.
 */
const MOST_GROWN_BYTES = 100e6;
const LEFT_AFTER_GROWING = 0.4;

/**
 * The first write to a page costs some 3 ns a byte in a virtual machine. A turn is no sample if the process grew by this
 * many bytes a nanosecond, which costs it 5%. Beside short visits our own records grow that fast, so those get the second.
 */
const GROWING = 0.015;
const GROWING_FAST = 0.06;

/** How a point should be visited is judged by this many of its latest turns. */
const RECENT_TURNS = 32;

/** The collector's threads take less than this share of a function's time. */
const MOST_OTHER_SHARE = 0.5;

/** One point in adaptive mode: its turns, and what has been made of them. */
export class AdaptivePoint {
  readonly point: ScheduledPoint;
  readonly #log = new TurnLog();
  readonly #core: CoreWatch;
  readonly #endNs: number;
  #callNs: number;
  #timedNs = 0;
  #grownBytes = 0;
  #warmUp: WarmUp = { turns: 1, steady: false };
  #visitKind: VisitKind = 'short';
  /** Turns before this epoch were of another kind of visit. */
  #visitKindEpoch = 0;
  /** The turns that count. */
  #kept: Turn[] = [];
  /** What of those its estimate rests on. */
  #chosen: Chosen = { turns: [], doubt: 0 };
  #estimate?: Estimate;
  #refillSlowness?: number;
  #settled = false;

  constructor(point: ScheduledPoint, { firstCallNs, batch, callNs }: Finding<'begin'>, core: CoreWatch) {
    this.point = point;
    this.#core = core;
    this.#callNs = callNs;
    this.#endNs = Math.max(point.allowance.totalNs, point.spentNs + point.allowance.totalNs * LEAST_SHARE_LEFT);
    const second = { ...batch, otherThreadsNs: 0, compiling: false, callNs };
    this.#log.add([{ ...second, elapsedNs: firstCallNs, lostNs: 0 }], -2, firstCallNs, false);
    this.add([second], -1, callNs, true);
  }

  get callNs(): number {
    return this.#callNs;
  }

  get visitKind(): VisitKind {
    return this.#visitKind;
  }

  get isSteady(): boolean {
    return this.#warmUp.steady;
  }

  get isSettled(): boolean {
    return this.#settled;
  }

  /** The time that its warm-up took after the first call. */
  get warmUpNs(): number {
    return sum(this.#log.evidence.elapsedNs.slice(1, this.#warmUp.turns));
  }

  /** Its turns since it is warm. */
  get warmTurns(): Turn[] {
    return this.#log.turns.slice(this.#warmUp.turns);
  }

  /** Whether, since it is warm, it has kept other threads busy. */
  get hasOwnThreads(): boolean {
    const { otherThreadsNs, spentNs } = this.#log.evidence;
    const [otherNs, ownNs] = [otherThreadsNs, spentNs].map((column) => sum(column.slice(this.#warmUp.turns)));
    return otherNs > MOST_OTHER_SHARE * ownNs;
  }

  /** The first epoch whose turn may count. */
  get firstEpoch(): number {
    const lastCold = this.#log.turns[this.#warmUp.turns - 1];
    return this.#visitKindEpoch ? Math.max(lastCold.epoch + 1, this.#visitKindEpoch) : lastCold.epoch + 1;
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

  get chosenTurns(): Turn[] {
    return this.#chosen.turns;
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
    return {
      ...allowance,
      facts: executor.facts,
      leftNs: this.leftNs,
      timedNs: this.#settled ? 0 : this.#timedNs,
      callNs: this.#callNs,
      refillSlowness: this.#refillSlowness,
    };
  }

  /** Records a turn. One that ran beside other processes is no sample, and was charged only a `share` of its time. */
  add(visits: Visit[], epoch: number, spentNs: number, warming: boolean, share = 1): void {
    const { resolutionNs } = this.point.executor.facts.clock;
    const countedNs = spentNs || (resolutionNs ? 0 : visits.length * batchNsOf(this.circumstances));
    this.#callNs = visits[visits.length - 1].callNs;
    this.#timedNs += countedNs * share;
    this.#core.add(visits);
    const isSample = !warming || (share === 1 && visits[0].elapsedNs > WHOLE_SAMPLE_NS * visits[0].calls);
    const grownBytes = sum(visits.map((visit) => visit.grownBytes ?? 0));
    this.#grownBytes += grownBytes;
    const isGrowing =
      WAITS_FOR_HEAP &&
      grownBytes > spentNs * (this.#visitKind === 'short' ? GROWING_FAST : GROWING) &&
      this.#grownBytes < MOST_GROWN_BYTES &&
      this.leftNs > this.#timedNs * LEFT_AFTER_GROWING;
    this.#log.add(visits, epoch, countedNs, isSample && !isGrowing);
    if (warming) this.#warmUp = findWarmUp(this.#log.evidence);
  }

  /** Later turns may show that earlier ones were not warm after all. */
  reviewWarmUp(): void {
    this.#warmUp = reviseWarmUp(this.#log.evidence, this.#warmUp, this.#estimate?.drift ?? 0);
  }

  /** Visits it in another way from this epoch on, and sets the samples so far aside. */
  changeVisitKind(visitKind: VisitKind, epoch: number): void {
    this.#visitKind = visitKind;
    if (this.#kept.length > 0) this.#visitKindEpoch = epoch;
    this.#settled = false;
  }

  /** Decides which turns count: the warm ones, and where there is time to make up for others, none before `firstEpoch`. */
  select(firstEpoch: number): void {
    const from = (epoch: number): Turn[] => this.#log.turns.filter((turn) => turn.sampled && turn.epoch >= epoch);
    const own = from(this.firstEpoch);
    const shared = from(Math.max(this.firstEpoch, firstEpoch));
    this.#kept = this.leftNs > 0 || 2 * shared.length >= own.length ? shared : own;
    this.#chosen = this.#choose(this.#kept);
    this.#refillSlowness = slownessOfRefills(this.recentVisits, this.point.executor.facts) ?? this.#refillSlowness;
  }

  get handling(): SharedCore['handling'] | undefined {
    return this.#chosen.sharedCore?.handling;
  }

  /** Takes the kind of time that a rival had to settle for, so that their ratio is of like with like. */
  settleFor(handling: SharedCore['handling']): void {
    this.#chosen = this.#choose(this.#kept, handling);
  }

  /** Takes the estimate of the turns that count, and decides whether it needs more. */
  judge(estimate: Estimate, blockPoints: number, rivalsAreOut: boolean): void {
    const { allowance, executor } = this.point;
    const { turns, sharedCore } = this.#chosen;
    // Where rest has been seen, a time is `included` for a reason that waiting does not mend.
    const mayWait =
      sharedCore &&
      (sharedCore.handling !== 'included' || !(this.#core.restingLoad || allowance.isSide)) &&
      this.#core.isWorthWaiting;
    const usefulShare = !mayWait ? 1 : sharedCore.handling === 'avoided' ? 1 - sharedCore.share : 0;
    const standing = {
      ...this.#figuresOf(this.#kept),
      turns: turns.length,
      usefulShare,
      estimate,
      blockPoints,
      rivalsAreOut,
    };
    this.#estimate = standing.total.elapsedNs > 0 ? estimate : undefined;
    this.#settled = this.isSteady && !!this.#estimate && isSettled(standing, allowance, executor.facts);
  }

  #choose(turns: Turn[], best: SharedCore['handling'] = 'avoided'): Chosen {
    // The neighbour may be one of its own threads, which are its own cost.
    return chooseTurns(
      turns,
      this.#core.restingLoad,
      this.hasOwnThreads || this.point.allowance.isSide ? 'included' : best,
    );
  }

  #figuresOf(turns: Turn[]): { total: Batch; samplingNs: number; spread: number } {
    const samplingNs = sum(turns.map((turn) => turn.spentNs));
    return { total: totalOf(turns), samplingNs, spread: spreadOf(this.#visitKind, this.point.allowance.precision) };
  }

  conclude(): Pick<Measurement, 'timing' | 'calls'> {
    const { turns: warmUpTurns, cold } = concludeWarmUp(this.#log.evidence, this.#warmUp);
    const shared = this.isSteady ? this.#estimate : undefined;
    // The time ran out first, so the warmest turns stand in, whatever they were meant for.
    const turns = shared ? this.#kept : this.#log.turns.slice(warmUpTurns);
    const figures = this.#figuresOf(turns);
    const { calls, elapsedNs } = figures.total;
    if (elapsedNs === 0) return { calls };
    const { turns: chosen, ...core } = shared ? this.#chosen : this.#choose(turns);
    const estimate = shared ?? estimateCosts([byEpoch(chosen, chosen[0].epoch)])[0];
    const { restingLoad, clockSpread } = this.#core;
    const machine = core.sharedCore && { ...core, sharedCore: core.sharedCore, restingLoad, clockSpread };
    return { calls, timing: { ...figures, samples: samplesOf(chosen), estimate, cold, machine } };
  }
}
