import { timeOf } from '../../analysis/match-points.js';
import type { Standing } from '../../analysis/next-pairs.js';
import { luckMargin } from '../../analysis/ratio.js';
import type { Pair, PairedWall } from '../../analysis/verdict.js';
import { type Joined, joinRivals } from '../../measure/point/join.js';
import { measuredMargin } from '../../measure/point/margin.js';
import type { Measurement } from '../../measure/point/measurement.js';
import type { Point, Wall } from '../../result/result.js';
import { summarize } from '../../stats/summarize.js';
import type { BenchPoint } from './catalogue.js';
import { type Counterparts, sidesOf } from './counterparts.js';
import { withoutNeighbour } from './pair-times.js';
import { FLAGS } from './wording.js';

/**
 * A first pair with a wider margin than this was probably not warm, or too short for a function with rare slow calls. The
 * next takes its place, and samples are this much longer from then on. That is done this often at most. After a pair that
 * was sharp, a wide margin is a burst of noise, and only makes its pair count for less.
 */
const WIDEST_MARGIN = 0.25;
const STRETCH = 3;
const MOST_RETAKES = 2;

/** What one pair of processes found: each side's point, and their ratio where both have a time. */
interface Found {
  points: Point[];
  pair?: Pair;
  /** Whether longer samples would give it a much narrower margin. */
  isVague?: boolean;
}

const found = new WeakMap<Measurement, Found>();

/** The spread that is assumed of a lone process is wide enough to hide which pairs met noise, so only this share of it counts. */
const SPREAD_SHARE = 0.33;

function marginOf({ timing, facts }: Measurement): number {
  return timing ? Math.hypot(measuredMargin(timing, facts) || 0, 2 * timing.spread * SPREAD_SHARE) : 0;
}

function foundIn(both: Measurement[]): Found {
  const points = withoutNeighbour(
    joinRivals(
      both.map((one) => [one]),
      FLAGS,
    ).map(({ point }) => point),
    both,
  );
  const [before, after] = points.map(timeOf);
  if (!before || !after) return { points };
  const margin = Math.hypot(...both.map(marginOf));
  const ratio = after.estimate / before.estimate;
  if (before.interval && after.interval) return { points, pair: { ratio, margin }, isVague: margin > WIDEST_MARGIN };
  return { points, pair: { ratio, margin: luckMargin(Math.min(before.estimate, after.estimate)) } };
}

/** One point of a comparison, with what its pairs of processes have found so far. */
export class PairedPoint implements Standing, Counterparts {
  readonly before?: BenchPoint;
  readonly after?: BenchPoint;
  readonly threshold?: Standing['threshold'];
  pairMs = 0;
  readonly #retakes: boolean;
  readonly #reported = new Map<number | undefined, Point>();
  #kept: Found[] = [];
  #vague = 0;

  /** Without `retakes`, every pair counts. */
  constructor({ before, after }: Counterparts, threshold: Standing['threshold'], retakes: boolean) {
    this.before = before;
    this.after = after;
    this.threshold = threshold;
    this.#retakes = retakes && !this.planned.settings.runs;
  }

  /** Either side, for what they have in common. */
  get planned(): BenchPoint {
    return sidesOf(this).at(-1) as BenchPoint;
  }

  get pairs(): Pair[] {
    return this.#kept.flatMap(({ pair }) => pair ?? []);
  }

  /** How much longer than usual its samples may be. */
  get stretch(): number {
    return STRETCH ** this.#vague;
  }

  get isReported(): boolean {
    return this.#reported.size === sidesOf(this).length;
  }

  get ended(): Standing['ended'] {
    if (this.#kept.some(({ pair }) => !pair)) return 'untimed';
    if (!this.isReported || sidesOf(this).filter(({ index }) => timeOf(this.#reported.get(index))).length === 2)
      return undefined;
    return this.after && this.hasFailed(this.after) ? 'failed' : 'untimed';
  }

  hasFailed({ index }: BenchPoint): boolean {
    return (this.#reported.get(index)?.status ?? 'ok') !== 'ok';
  }

  /** Takes note of a side that is finished. */
  report(point: Point): void {
    this.#reported.set(point.index, point);
  }

  /** Takes all the measurements so far: the baseline's, and the new side's. */
  update([befores, afters]: Measurement[][]): void {
    const all = afters.map((after, i) => {
      if (!found.has(after)) found.set(after, foundIn([befores[i], after]));
      return found.get(after) as Found;
    });
    const vague = all.filter(
      (_, i) => this.#retakes && i < MOST_RETAKES && all.slice(0, i + 1).every((one) => one.isVague),
    );
    this.#vague = vague.length;
    this.#kept = all.filter((one) => !vague.includes(one) || one === all.at(-1));
  }

  /** Makes each side's point, with the memory and the outputs of its first process. */
  join(rows: Measurement[][]): Joined[] {
    if (rows.length === 2) this.update(rows);
    if (rows.length < 2 || this.ended) return joinRivals(rows, FLAGS, true);
    const first = found.get(rows[1][0]) as Found;
    return first.points.map((point, side) => ({ point: { ...point, wall: this.#wallOf(side) }, wandered: false }));
  }

  /** The estimates are geometric means, so that their ratio is that of the pairs. */
  #wallOf(side: number): PairedWall {
    const walls = this.#kept.map(({ points }) => points[side].wall as Wall);
    if (walls.length === 1) return walls[0];
    const processes = walls.map(({ estimate }) => estimate);
    return {
      ...walls[0],
      estimate: Math.exp(summarize(processes.map(Math.log)).mean),
      interval: null,
      ratioMargin: undefined,
      processes,
      pairMargins: this.pairs.map(({ margin }) => margin),
    };
  }
}
