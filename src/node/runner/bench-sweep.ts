import { groupBy } from '../../result/group.js';
import { paramsKey } from '../../result/params.js';
import type { Shard } from '../../space/shard.js';
import { digestOf } from '../sweep/digest.js';
import type { Sweep } from '../sweep/sweep.js';
import { type BenchPoint, type BenchSelection, type Entry, listEntries, pointsOf } from './catalogue.js';
import { type Layout, measureCombinations } from './schedule.js';

/** How bench files are measured. */
export type BenchOptions = BenchSelection & Layout;

/** A sweep over bench files. */
export interface BenchSweep extends Sweep {
  points: BenchPoint[];
}

function identityOf(entries: Entry[], { isolate, processes }: Layout): Sweep['identity'] {
  const digest = (part: (entry: Entry) => unknown): string => digestOf(entries.map(part));
  return {
    runtimes: [...new Set(entries.map((entry) => entry.runtime.name))].join(),
    'source code': digestOf([...new Set(entries.map((entry) => entry.bundle.digest))]),
    'choice of cases': digestOf([
      ...new Set(entries.map(({ listing }) => digestOf([listing.name, listing.cases, listing.chosen]))),
    ]),
    parameters: digest(({ listing }) => listing.axes),
    // The timeout is left out, so that a sweep can be resumed with a longer one.
    settings: digest(({ listing }) => ({ ...listing.settings, timeoutMs: 0, isolate, processes })),
  };
}

/** Lists the points of bench files, ready to be measured. */
export async function openBenchSweep(options: BenchOptions, shard?: Shard): Promise<BenchSweep> {
  const entries = await listEntries(options, shard);
  const points = pointsOf(entries);
  const combinationsOf = (some: BenchPoint[]): BenchPoint[][] =>
    groupBy(some, (point) => (options.paired ? paramsKey(point.params) : point.combination));
  const benchmarkOf = ({ entry }: BenchPoint): unknown =>
    options.paired ? JSON.stringify([entry.runtime.name, entry.listing.name, !entry.listing.settings.runs]) : entry;

  return {
    identity: identityOf(entries, options),
    combinations: entries.reduce(
      (sum, entry) => sum + (entry.runtime === entries[0].runtime ? entry.listing.size : 0),
      0,
    ),
    points,
    async measure(run) {
      for (const benchmark of groupBy(run.points as BenchPoint[], benchmarkOf)) {
        await measureCombinations(combinationsOf(benchmark), options, run);
      }
    },
    rivals(measured) {
      const found = new Map(measured.map((point) => [point.index, point]));
      const checked = points.filter((point) => point.entry.listing.settings.agree);
      return groupBy(checked, (point) => point.index - point.caseIndex).map((cases) =>
        cases.flatMap((point) => found.get(point.index) ?? []),
      );
    },
  };
}

/** The longest that measuring can take, calls that overrun their cap and the start of processes aside. */
export function longestMs({ points }: BenchSweep, processes: number): number {
  return points.reduce((sum, { entry }) => {
    const { runs, warmup, timeoutMs, maxTimeMs } = entry.listing.settings;
    return sum + processes * (runs ? (runs + warmup) * timeoutMs : maxTimeMs);
  }, 0);
}
