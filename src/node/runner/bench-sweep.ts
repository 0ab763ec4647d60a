import { groupBy } from '../../result/group.js';
import type { Shard } from '../../space/shard.js';
import { sum } from '../../stats/sum.js';
import { watchSources } from '../load/watch/watch-sources.js';
import type { Sweep } from '../sweep/sweep.js';
import { BenchmarkRun } from './benchmark-run.js';
import { type BenchPoint, type BenchSelection, listEntries, pointsOf } from './catalogue.js';
import { givenSettings, identityOf } from './identity.js';
import { measureInParts } from './parts.js';
import { recheckCliffs } from './recheck.js';
import { refine } from './refine.js';
import { type Layout, strategyOf } from './strategy.js';

/** How bench files are measured. */
export type BenchOptions = BenchSelection & Layout & { refine?: boolean };

/** A sweep over bench files. */
export interface BenchSweep extends Sweep {
  points: BenchPoint[];
  /** The points as the user counts them, where each of those is measured as several. */
  listed?: BenchPoint[];
  /** A limit for the whole sweep, where it has one in place of its points' own. */
  limitMs?: number;
}

/** Lists the points of bench files, ready to be measured. */
export async function openBenchSweep(options: BenchOptions, shard?: Shard): Promise<BenchSweep> {
  const entries = await listEntries(options, shard);
  const points = pointsOf(entries);

  return {
    identity: { ...identityOf(entries, options), ...(options.refine && { 'use of --refine': 'yes' }) },
    settings: givenSettings(entries, options),
    sources: watchSources([...new Set(entries.map((entry) => entry.program))]),
    combinations: entries.reduce(
      (count, entry) => count + (entry.runtime === entries[0].runtime ? entry.listing.size : 0),
      0,
    ),
    points,
    async measure(run) {
      for (const benchmark of groupBy(run.points as BenchPoint[], (point) => point.entry)) {
        const combinations = groupBy(benchmark, (point) => point.combination);
        const workplace = { ...options, log: run.log, signal: run.signal };
        await measureInParts(
          combinations,
          new BenchmarkRun(combinations, strategyOf(benchmark[0], options), workplace, run),
        );
      }
    },
    async followUp(run, soFar) {
      if (shard) return;
      await recheckCliffs(points, options, run, soFar);
      if (!options.refine || run.signal.aborted) return;
      await refine(points, options, run, soFar);
      if (!run.signal.aborted) await recheckCliffs(points, options, run, soFar);
    },
    rivals(measured) {
      const found = new Map(measured.map((point) => [point.index, point]));
      const checked = points.filter((point) => point.entry.listing.settings.agree);
      const declared = groupBy(checked, (point) => point.index - point.caseIndex).map((cases) =>
        cases.flatMap((point) => found.get(point.index) ?? []),
      );
      const indices = new Set(checked.map((point) => point.index));
      const added = measured.filter(({ refined }) => refined && indices.has(refined.after));
      return [...declared, ...groupBy(added, ({ refined, params }) => JSON.stringify([refined?.after, params]))];
    },
  };
}

/** The longest that measuring can take, hooks and single calls that overrun their point's cap aside. */
export function longestMs({ points, limitMs }: BenchSweep, layout: Layout): number {
  if (limitMs) return limitMs;
  const each = groupBy(points, (point) => point.entry).map((own) => {
    const { processOf, policy, checksSharing } = strategyOf(own[0], layout);
    const processes = new Set(own.map(processOf)).size;
    const together = Math.min(own.length, Math.max(policy.partPoints(own[0])[0], own[0].entry.listing.chosen.length));
    const startNs = own[0].entry.loadMs * 1e6;
    return own.length * policy.longestNs(own[0], (startNs * processes) / together) + (checksSharing ? startNs : 0);
  });
  return sum(each) / 1e6;
}
