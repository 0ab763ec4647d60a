import { type GateRules, POINT_LIMIT_MS } from '../../analysis/next-pairs.js';
import type { Result } from '../../result/result.js';
import { watchSources } from '../load/watch-sources.js';
import { digestOf } from '../sweep/digest.js';
import type { BenchOptions, BenchSweep } from './bench-sweep.js';
import { type BenchPoint, type Entry, listEntries, pointsOf } from './catalogue.js';
import { findCounterparts, type ListedFiles, nameApart, sidesOf } from './counterparts.js';
import { GateRun } from './gate-run.js';
import { identityOf } from './identity.js';
import { PairedPoint } from './paired-point.js';

/** A sweep over both sides of a comparison. */
export interface GateSweep extends BenchSweep {
  entries: Entry[];
  /** Whether the cases of a point's benchmark were measured in one process. */
  isShared(point: BenchPoint): boolean;
  /** The baseline and the new side in what the sweep measured, with the points that an interruption left undecided. */
  split(result: Result): [before: Result, after: Result];
}

/** Lists the points of both sides' bench files, ready to be measured until each is decided. */
export async function openGateSweep(
  options: BenchOptions,
  listed: ListedFiles,
  { threshold, timeLimitMs }: Pick<GateRules, 'threshold' | 'timeLimitMs'>,
): Promise<GateSweep> {
  const entries = await listEntries({ ...options, sides: listed });
  const points = nameApart(pointsOf(entries), listed);
  const counterparts = findCounterparts(points, listed);
  const shared = counterparts.filter(({ before, after }) => before && after).length;
  const rules = { threshold, timeLimitMs, points: Math.max(shared, 1), pairs: options.processes };
  const isOld = new Set(counterparts.map(({ before }) => before?.index));
  let gate: GateRun | undefined;

  return {
    entries,
    points,
    // A point is decided against a threshold, so one that was finished under another is not finished.
    identity: { ...identityOf(entries, options), threshold: digestOf(threshold) },
    sources: watchSources([...new Set(entries.map((entry) => entry.program))]),
    combinations: counterparts.length,
    limitMs: rules.pairs ? undefined : (timeLimitMs ?? rules.points * POINT_LIMIT_MS),
    measure(run) {
      const due = new Set(run.points.map(({ index }) => index));
      const open = counterparts.filter((sides) => sidesOf(sides).some(({ index }) => due.has(index)));
      const workplace = { ...options, log: run.log, signal: run.signal };
      gate = new GateRun(
        open.map((sides) => new PairedPoint(sides)),
        rules,
        workplace,
        run,
      );
      return gate.measure();
    },
    isShared(point) {
      // The gate knows a benchmark by its new side.
      const { entry } = counterparts.find(({ before }) => before === point)?.after ?? point;
      return gate?.isShared(entry) ?? true;
    },
    split(result) {
      const undecided = gate?.undecided ?? [];
      const environments = [...result.environments, ...undecided.map(({ environment }) => environment)];
      const late = undecided.map(({ point }, i) => ({ ...point, environment: result.environments.length + i }));
      const all = [...result.points, ...late].sort((a, b) => (a.index ?? 0) - (b.index ?? 0));
      const side = (old: boolean): Result => ({
        ...result,
        environments,
        points: all.filter(({ index }) => isOld.has(index) === old),
      });
      return [side(true), side(false)];
    },
  };
}
