import { exactRepeats, type RepeatPolicy, UNTIL_PRECISE } from '../../measure/schedule/repeats.js';
import { isSafari } from '../load/runtimes.js';
import type { BenchPoint } from './catalogue.js';

/** What the command line says about processes. */
export interface Layout {
  /** Whether each case gets processes of its own. By default it does, where that works and `runs` is not fixed. */
  isolate?: boolean;
  /** In how many fresh processes each point is measured. By default, in as many as it needs. */
  processes?: number;
}

/** How the points of one benchmark are spread over processes. */
export interface Strategy {
  /** Points of one lane share a process. */
  laneOf(point: BenchPoint): unknown;
  policy: RepeatPolicy;
  /** Whether to find out if cases rely on each other's state, and let them share a process if so. */
  checksSharing: boolean;
  /** Why cases share a process although the user did not ask for that. */
  fallback?: string;
}

const SHARED = (): null => null;

/** The strategy for the benchmark that a point is of. */
export function strategyOf({ entry, settings }: BenchPoint, { isolate, processes }: Layout): Strategy {
  const byDefault = isolate === undefined && !settings.runs;
  const inOneProcess = { laneOf: SHARED, policy: exactRepeats(processes ?? 1), checksSharing: false };
  if (!isolate && !byDefault) return inOneProcess;
  if (byDefault && entry.listing.hasCallbacks) {
    return { ...inOneProcess, fallback: 'its onPoint, onProgress or signal expects the whole sweep in one process' };
  }
  if (byDefault && isSafari(entry.runtime.path)) {
    return { ...inOneProcess, fallback: 'Safari allows one automated window at a time' };
  }
  const policy = processes || settings.runs ? inOneProcess.policy : UNTIL_PRECISE;
  return { laneOf: (point) => point.case, policy, checksSharing: byDefault && entry.listing.chosen.length > 1 };
}

/** The same strategy with all cases in one process. */
export function sharing(strategy: Strategy, fallback: string): Strategy {
  return { ...strategy, laneOf: SHARED, checksSharing: false, fallback };
}
