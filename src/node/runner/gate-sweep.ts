import { type GateRules, POINT_LIMIT_MS, type Standing } from '../../analysis/next-pairs.js';
import type { UnreachedFunction } from '../../analysis/types.js';
import { emptyPoint } from '../../measure/point/empty-point.js';
import { plural } from '../../report/text/phrases.js';
import type { Environment, Point, Result } from '../../result/result.js';
import { watchSources } from '../load/watch/watch-sources.js';
import { digestOf } from '../sweep/digest.js';
import type { SweepRun } from '../sweep/sweep.js';
import type { BenchOptions, BenchSweep } from './bench-sweep.js';
import { type BenchPoint, type Entry, listEntries, pointsOf } from './catalogue.js';
import { type Counterparts, findCounterparts, type ListedFiles, nameApart, sidesOf } from './counterparts.js';
import { GateRun } from './gate-run.js';
import { givenSettings, identityOf } from './identity.js';
import { PairedPoint } from './paired-point.js';
import type { Workplace } from './worker-group.js';

/** What a change reaches. */
export interface Reach {
  untouched: Counterparts[];
  unreached: UnreachedFunction[];
  /** The changed files that the baseline read from the new side. */
  borrowed: string[];
}

/** How a comparison is decided. */
export interface GateSettings extends Pick<GateRules, 'threshold' | 'timeLimitMs'> {
  thresholdOf(point: BenchPoint): Standing['threshold'];
  /** Without it, every point is timed. `onDone` is called for each point that it has looked at. */
  findReach?(points: Counterparts[], workplace: Workplace, onDone: () => void): Promise<Reach>;
}

/** A sweep over both sides of a comparison. */
export interface GateSweep extends BenchSweep {
  entries: Entry[];
  /** Whether the cases of a point's benchmark were measured in one process. */
  isShared(point: BenchPoint): boolean;
  isUntouched(point: Pick<Point, 'index'>): boolean;
  /** Undefined where that was not looked into. */
  reach(): Omit<Reach, 'untouched'> | undefined;
  /** The baseline and the new side in what the sweep measured, with the points that an interruption left undecided. */
  split(result: Result): [before: Result, after: Result];
}

/** An untouched point was not timed anywhere, so only its runtime is known. */
function environmentOf({ entry }: BenchPoint, seed: number): Environment {
  return {
    runtime: entry.runtime.name,
    version: null,
    os: null,
    cpu: null,
    cores: null,
    clockResolutionNs: null,
    missing: {},
    seed,
  };
}

/** Lists the points of both sides' bench files, ready to be measured until each is decided. */
export async function openGateSweep(
  options: BenchOptions,
  listed: ListedFiles,
  { threshold, timeLimitMs, thresholdOf, findReach }: GateSettings,
): Promise<GateSweep> {
  const entries = await listEntries({ ...options, sides: listed });
  const points = nameApart(pointsOf(entries), listed);
  const counterparts = findCounterparts(points, listed);
  const planned = counterparts.map((sides) => sidesOf(sides).at(-1) as BenchPoint);
  const thresholds = planned.map(thresholdOf);
  const isOld = new Set(counterparts.map(({ before }) => before?.index));
  const sharedAmong = (some: Counterparts[]): number =>
    Math.max(some.filter(({ before, after }) => before && after).length, 1);
  let [untouched, looked] = [new Set<number | undefined>(), 0];
  let reached: Reach | undefined;
  let gate: GateRun | undefined;

  /** It is found anew on resuming: no journal knows whether a data file or a package has changed meanwhile. */
  async function reach(run: SweepRun, workplace: Workplace, due: Set<number>): Promise<void> {
    const found = await findReach?.(counterparts, workplace, () => {
      looked++;
      run.idle();
    });
    if (!found || run.signal.aborted) return;
    const idle = found.untouched.map(sidesOf).filter((sides) => sides.every(({ index }) => due.has(index)));
    [untouched, reached] = [new Set(idle.flat().map(({ index }) => index)), found];
    run.log(`${counterparts.length - idle.length} of ${plural(counterparts.length, 'point')} may run changed code.\n`);
  }

  return {
    entries,
    points,
    listed: planned,
    identity: {
      ...identityOf(entries, options),
      // A point is decided against a threshold, so one that was finished under another is not finished.
      threshold: digestOf(thresholds.some((own) => own !== undefined) ? [threshold, thresholds] : threshold),
      ...(!findReach && !options.processes && { 'use of --all': 'yes' }),
    },
    settings: givenSettings(entries, options),
    sources: watchSources([...new Set(entries.map((entry) => entry.program))]),
    combinations: counterparts.length,
    limitMs: options.processes ? undefined : (timeLimitMs ?? sharedAmong(counterparts) * POINT_LIMIT_MS),
    async measure(run) {
      const workplace = { ...options, log: run.log, signal: run.signal };
      const due = new Set(run.points.map(({ index }) => index));
      await reach(run, workplace, due);
      if (run.signal.aborted) return;
      const isTouched = (sides: Counterparts): boolean => !untouched.has(sides.after?.index);
      const open = counterparts.flatMap((sides, i) =>
        isTouched(sides) && sidesOf(sides).some(({ index }) => due.has(index))
          ? [new PairedPoint(sides, thresholds[i], !options.processes)]
          : [],
      );
      const rules = {
        threshold,
        timeLimitMs,
        points: sharedAmong(counterparts.filter(isTouched)),
        pairs: options.processes,
      };
      gate = new GateRun(open, counterparts, rules, workplace, run);
      await gate.measure();
      for (const point of points.filter(({ index }) => untouched.has(index)))
        gate.report(emptyPoint(point), environmentOf(point, run.seed));
    },
    tally(isFinished) {
      const done = counterparts.filter((sides) =>
        sidesOf(sides).every(({ index }) => isFinished(index) || untouched.has(index)),
      ).length;
      const total = counterparts.length;
      if (!gate && looked > 0)
        return { done: looked, total, noun: 'points checked for changed code', remainingMs: null };
      return { done, total, remainingMs: gate?.remainingMs ?? null };
    },
    isShared(point) {
      const { entry } = counterparts.find(({ before }) => before === point)?.after ?? point;
      return gate?.isShared(entry) ?? true;
    },
    isUntouched: ({ index }) => untouched.has(index),
    reach: () => reached,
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
