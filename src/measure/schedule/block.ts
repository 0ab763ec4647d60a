import { groupBy } from '../../result/group.js';
import type { Shuffle } from '../../stats/shuffle.js';
import { sum } from '../../stats/sum.js';
import type { Finding } from '../execute/executor.js';
import type { Measurement } from '../point/measurement.js';
import { AdaptiveRounds } from './adaptive.js';
import type { AdaptivePoint } from './adaptive-point.js';
import type { CoreWatch } from './core-watch.js';
import { FixedRounds } from './fixed.js';
import { measureLatency } from './latency-pass.js';
import { slowCallNs } from './memory-time.js';
import type { Rounds } from './rounds.js';
import { ScheduledPoint } from './scheduled-point.js';

/** A block takes no further combination once it has this many points, holds this much, or took this long to open. */
export const BLOCK_POINTS = 32;
const BLOCK_BYTES = 192e6;
const BLOCK_OPENING_NS = 2e9;

/** Past this it takes not even the rivals of the points that it has. */
const MOST_BYTES = 2e9;

/** After this long with no point finished, the rounds narrow to combinations that can end within as long again. */
const PATIENCE_NS = 4e9;

/** No engine takes this long over an empty call, so slower points need no check against one. */
const SURELY_WORK_NS = 50;

/** Keeps the processes of some points on one core. */
export interface CoreKeeper {
  /** Called before each turn, with the points that take it. */
  keep(points: AdaptivePoint[]): Promise<void>;
  release(): Promise<void>;
}

/** What a block needs of the sweep that it is part of. */
export interface BlockContext {
  shuffle: Shuffle;
  isAborted(): boolean;
  core: CoreWatch;
  keeper?: CoreKeeper;
  /** Measures the memory of points that have their samples. */
  measureMemory(points: [point: ScheduledPoint, callNs: number][]): Promise<void>;
  /** Called between turns, with the work done on unfinished points, counted in points. */
  onIdle(underway: number): void;
  onMeasured(measurement: Measurement, underway: number): void | Promise<void>;
}

/** The points whose inputs are alive together, and which share their rounds. */
export class Block {
  readonly #context: BlockContext;
  /** The points that are not torn down yet, each with a key that its rivals share. */
  readonly #open = new Map<ScheduledPoint, unknown>();
  readonly #begun = new Map<ScheduledPoint, Finding<'begin'>>();
  #bytes = 0;

  constructor(context: BlockContext) {
    this.#context = context;
  }

  /** How many points are open and have not failed. */
  get size(): number {
    return [...this.#open.keys()].filter((point) => !point.failure).length;
  }

  get full(): boolean {
    return (
      this.#open.size >= BLOCK_POINTS || this.#bytes > BLOCK_BYTES || spentBy(this.#open.keys()) > BLOCK_OPENING_NS
    );
  }

  get overflows(): boolean {
    return this.#bytes > MOST_BYTES;
  }

  /** Runs a point's `setup`, and returns whether it worked by side effect. */
  async open(point: ScheduledPoint, combination: unknown): Promise<boolean> {
    this.#open.set(point, combination);
    const { bytes = 0, bySideEffect = false } = (await point.ask('open', {})) ?? {};
    this.#bytes += bytes;
    return bySideEffect;
  }

  /** Makes an open point's first calls. */
  async begin(point: ScheduledPoint): Promise<void> {
    const { allowance } = point;
    const beginning = await point.ask('begin', { slowNs: slowCallNs(allowance), memory: allowance.memory });
    if (beginning) this.#begun.set(point, beginning);
    this.#context.onIdle(0);
  }

  /** Tears points down. */
  close(points: ScheduledPoint[]): Promise<(Finding<'close'> | undefined)[]> {
    for (const point of points) this.#open.delete(point);
    return ScheduledPoint.send(
      'close',
      points.map((point) => [point, {}]),
    );
  }

  /** Tears down whatever an abort or an error left open, as far as its process is still there. */
  async abandon(): Promise<void> {
    for (const inOneProcess of groupBy(this.#open.keys(), (point) => point.executor))
      await this.close(inOneProcess).catch(() => {});
  }

  /** Measures all points, and reports each combination's as soon as they are finished. */
  async measure(): Promise<void> {
    const { shuffle, isAborted, onIdle, keeper, core } = this.#context;
    const points = [...this.#open.keys()];
    const rounds: Rounds = new (points[0]?.task.settings.runs ? FixedRounds : AdaptiveRounds)(
      [...this.#begun],
      shuffle,
      core,
    );
    const remainingNs = (cases: ScheduledPoint[]): number => sum(cases.map((one) => rounds.remainingNs(one)));

    for (let patienceNs = spentBy(points) + PATIENCE_NS; this.#open.size > 0 && !isAborted(); patienceNs = 0) {
      let cohort = groupBy(this.#open.keys(), (point) => this.#open.get(point));
      while (cohort.some((cases) => remainingNs(cases) > 0) && !isAborted()) {
        if (spentBy(points) > patienceNs) cohort = narrow(cohort, remainingNs, PATIENCE_NS);
        await keeper?.keep(rounds.unfinished?.(cohort.flat()) ?? []);
        await rounds.step(cohort);
        onIdle(this.#underway(rounds));
      }
      await keeper?.release();
      // After an abort, this keeps the combinations that have all their samples.
      const isWhole = (point: ScheduledPoint): boolean => point.failure?.status !== 'aborted';
      await this.#finish(cohort.filter((cases) => remainingNs(cases) === 0 && cases.every(isWhole)).flat(), rounds);
      if (!points.every(isWhole)) break;
    }
  }

  #underway(rounds: Rounds): number {
    return sum([...this.#open.keys()].map((point) => 1 / (1 + rounds.remainingNs(point) / (point.spentNs + 1))));
  }

  async #finish(points: ScheduledPoint[], rounds: Rounds): Promise<void> {
    const timed = new Map(points.filter((point) => !point.failure).map((point) => [point, rounds.conclude(point)]));
    const adaptive = [...timed.keys()].filter((point) => !point.task.settings.runs);
    const quick = adaptive.filter((point) => (timed.get(point)?.timing?.estimate.costNs ?? Infinity) < SURELY_WORK_NS);
    const emptyCallsNs = await ScheduledPoint.send(
      'emptyCall',
      quick.map((point) => [point, {}]),
    );
    await measureLatency(adaptive, this.#context.shuffle, (point) => timed.get(point)?.timing);
    await ScheduledPoint.send(
      'lateOutputs',
      adaptive.map((point) => [point, {}]),
    );
    const timedNs = points.map((point) => point.spentNs);
    if (!this.#context.isAborted())
      await this.#context.measureMemory(adaptive.map((point) => [point, rounds.callNs(point)]));
    const memoryNs = points.map((point, i) => point.spentNs - timedNs[i]);
    const findings = await this.close(points);
    for (const [i, point] of points.entries()) {
      // An abort that came after the samples costs only the memory figures.
      const failure = point.failure?.status === 'aborted' ? undefined : point.failure;
      const measurement: Measurement = {
        task: point.task,
        facts: point.executor.facts,
        spentNs: point.spentNs,
        memoryNs: memoryNs[i],
        failure,
        firstCallNs: this.#begun.get(point)?.firstCallNs,
        calls: 0,
        ...(!failure && timed.get(point)),
        emptyCallNs: emptyCallsNs[quick.indexOf(point)],
        findings: findings[i],
      };
      await this.#context.onMeasured(measurement, this.#underway(rounds) + points.length - i - 1);
    }
  }
}

function spentBy(points: Iterable<ScheduledPoint>): number {
  return sum([...points].map((point) => point.spentNs));
}

/** The first of some items, those that are finished, and as many others as can end within `withinNs`. */
export function narrow<Item>(items: Item[], remainingNs: (item: Item) => number, withinNs: number): Item[] {
  let sumNs = 0;
  return items.filter((item, i) => {
    const ownNs = remainingNs(item);
    sumNs += ownNs;
    return i === 0 || ownNs === 0 || sumNs <= withinNs;
  });
}
