import { timeOf } from '../../analysis/match-points.js';
import type { Standing } from '../../analysis/next-pairs.js';
import type { Pair, PairedWall } from '../../analysis/verdict.js';
import type { Wall } from '../../result/result.js';
import { ratioMarginOf } from '../../stats/estimate.js';
import { summarize } from '../../stats/summarize.js';
import type { BenchPoint } from './catalogue.js';
import { type Counterparts, sidesOf } from './counterparts.js';
import type { Found } from './one-pair.js';

/**
 * A pair with a wider margin than this was probably not warm, as happens where the compiler's thread gets little time.
 * It is taken again, and from then on the point's samples are this much longer, up to the last factor.
 */
const WIDEST_MARGIN = 0.3;
const STRETCH = 3;
const MOST_STRETCH = 9;

/** One point of a comparison, with what its pairs of processes have found so far. */
export class PairedPoint implements Standing, Counterparts {
  readonly before?: BenchPoint;
  readonly after?: BenchPoint;
  readonly pairs: Pair[] = [];
  pairMs = 0;
  stretch = 1;
  ended?: Standing['ended'];
  /** The baseline's estimate in each pair. */
  readonly #beforeNs: number[] = [];
  /** Each side's measurement in the first pair, which has its memory and outputs, or the one that ended the point. */
  readonly #shown = new Map<BenchPoint, Found>();

  constructor({ before, after }: Counterparts) {
    this.before = before;
    this.after = after;
  }

  /** Either side, for what they have in common. */
  get planned(): BenchPoint {
    return sidesOf(this).at(-1) as BenchPoint;
  }

  /** Records a pair, unless an abort left a side of it unmeasured, or it is too vague and `mayRetake`. */
  add(found: Map<number, Found>, pairMs: number, mayRetake: boolean): void {
    if (!sidesOf(this).every(({ index }) => found.has(index))) return;
    for (const side of sidesOf(this)) {
      const own = found.get(side.index) as Found;
      if (this.pairs.length === 0 || !timeOf(own.point)) this.#shown.set(side, own);
    }
    const [before, after] = [this.before, this.after].map((side) => side && found.get(side.index)?.point);
    const [beforeWall, afterWall] = [timeOf(before), timeOf(after)];
    this.pairMs = pairMs;
    if (!beforeWall || !afterWall) {
      this.ended = after && after.status !== 'ok' ? 'failed' : 'untimed';
      return;
    }
    const margin = Math.hypot(ratioMarginOf(beforeWall), ratioMarginOf(afterWall)) || 0;
    if (mayRetake && margin > WIDEST_MARGIN && this.stretch < MOST_STRETCH && !this.planned.settings.runs) {
      this.stretch *= STRETCH;
      return;
    }
    this.#beforeNs.push(beforeWall.estimate);
    this.pairs.push({ ratio: afterWall.estimate / beforeWall.estimate, margin });
  }

  /** Each side as a point for `compare`. */
  get findings(): Found[] {
    return [...this.#shown].map(([side, { point, environment }]) => {
      const wall = point.wall && this.pairs.length > 1 ? this.#joined(point.wall, side) : point.wall;
      return { point: { ...point, benchmark: side.benchmark, wall }, environment };
    });
  }

  /** The estimates are geometric means, so that their ratio is that of the pairs. */
  #joined(first: Wall, side: BenchPoint): PairedWall {
    const processes = this.#beforeNs.map((ns, i) => (side === this.before ? ns : ns * this.pairs[i].ratio));
    const estimate = Math.exp(summarize(processes.map(Math.log)).mean);
    return {
      ...first,
      estimate,
      interval: null,
      ratioMargin: undefined,
      processes,
      pairMargins: this.pairs.map(({ margin }) => margin),
    };
  }
}
