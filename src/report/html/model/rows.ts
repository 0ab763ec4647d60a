import { describeParams } from '../../../result/params.js';
import type { Point, Result } from '../../../result/result.js';
import { visibleName } from '../../text/phrases.js';
import type { Rank } from '../../text/rank.js';
import { seriesNames } from '../../text/series.js';

/** A point, with what the rest of its result says about it. */
export interface Row {
  point: Point;
  /** Environments of one runtime, such as the shards of a sweep, share this name. */
  runtime: string;
  rank: Rank | undefined;
  /** Enough to tell the point from the others of its benchmark: `set · n=10 · bun`. */
  name: string;
}

/** A row for each point, in declared order, as `ranks` are. */
export function rowsOf(result: Result, ranks: readonly (Rank | null)[]): Row[] {
  const runtimes = seriesNames(result);
  const manyRuntimes = new Set(runtimes).size > 1;
  return result.points.map((point, i) => {
    const runtime = runtimes[point.environment];
    const parts = [caseName(point), describeParams(point.params), manyRuntimes && runtime];
    return { point, runtime, rank: ranks[i] ?? undefined, name: parts.filter(Boolean).join(' · ') };
  });
}

/** A case's name. The lone function of a benchmark goes by the benchmark's. */
export function caseName(point: Pick<Point, 'benchmark' | 'case'>): string {
  return visibleName(point.case === 'default' ? point.benchmark : point.case);
}
