import type { Joined } from '../../measure/point/join.js';
import type { Measurement } from '../../measure/point/measurement.js';
import { exactRepeats, type RepeatPolicy, UNTIL_PRECISE } from '../../measure/schedule/repeats.js';
import { isSafari } from '../load/find/runtimes.js';
import type { BenchPoint } from './catalogue.js';
import { firstCalls, joinFirstCalls } from './first-calls.js';

/** What the command line says about processes. */
export interface Layout {
  /** Whether each case gets processes of its own. By default it does, where that works and `runs` is not fixed. */
  isolate?: boolean;
  /** In how many fresh processes each point is measured. By default, in as many as it needs. */
  processes?: number;
}

/** How the points of one benchmark are spread over processes. */
export interface Strategy {
  /** Points with the same key share a process. */
  processOf(point: BenchPoint): unknown;
  /** Whether its cases do. */
  isShared: boolean;
  /** In a comparison: what keeps points apart even then. */
  sideOf?(point: BenchPoint): unknown;
  /** In a comparison: the other cases with a point's parameters, which need no repeat just because it does. */
  companyOf?(point: BenchPoint): BenchPoint[];
  policy: RepeatPolicy;
  /** Makes points of the repeats of rivals, where that is not done in the usual way. */
  join?(rows: Measurement[][]): Joined[];
  /** Whether to find out if cases rely on each other's state, and let them share a process if so. */
  checksSharing: boolean;
  /** Why cases share a process although the user did not ask for that. */
  fallback?: string;
  /** What else a reader of its times must know. */
  caveat?: string;
}

const HOOKED =
  "imports passed through sweepbench's loader, which adds to their time. A bench file in JavaScript, which imports JavaScript by its full name, does not need it";

const SHARED = (): null => null;

/** The strategy for the benchmark that a point is of. */
export function strategyOf({ entry, settings }: BenchPoint, { isolate, processes }: Layout): Strategy {
  if (settings.mode === 'first-call') {
    return {
      processOf: (point) => point.index,
      isShared: false,
      policy: firstCalls(processes ?? entry.listing.firstCalls),
      join: joinFirstCalls,
      checksSharing: false,
      caveat: entry.program.repairs.hooks ? HOOKED : undefined,
    };
  }
  const byDefault = isolate === undefined && !settings.runs;
  const inOneProcess = {
    processOf: SHARED,
    isShared: true,
    policy: exactRepeats(processes ?? 1),
    checksSharing: false,
  };
  if (!isolate && !byDefault) return inOneProcess;
  if (byDefault && entry.listing.hasCallbacks) {
    return { ...inOneProcess, fallback: 'its onPoint, onProgress or signal expects the whole sweep in one process' };
  }
  if (byDefault && isSafari(entry.runtime.path)) {
    return { ...inOneProcess, fallback: 'Safari allows one automated window at a time' };
  }
  const policy = processes || settings.runs ? inOneProcess.policy : UNTIL_PRECISE;
  const checksSharing = byDefault && entry.listing.chosen.length > 1;
  return { processOf: (point) => point.case, isShared: false, policy, checksSharing };
}

/** The strategy for a benchmark with two sides. Its cases share a process where they would under `run`. */
export function strategyOfSides(
  point: BenchPoint,
  own: Required<Pick<Strategy, 'sideOf' | 'companyOf' | 'policy' | 'join'>>,
): Strategy {
  const alone = strategyOf(point, {});
  const sideOf = isSafari(point.entry.runtime.path) ? SHARED : own.sideOf;
  return { ...alone, ...own, sideOf, processOf: (one) => JSON.stringify([sideOf(one), alone.processOf(one)]) };
}

/** The same strategy with all cases in one process. Where they already are, the two sides join too. */
export function sharing(strategy: Strategy, fallback: string): Strategy {
  const sideOf = (!strategy.isShared && strategy.sideOf) || SHARED;
  return { ...strategy, processOf: sideOf, sideOf, isShared: true, checksSharing: false, fallback };
}
