import { paramsKey } from '../result/params.js';
import type { Cause, ComparisonRow } from './types.js';

/** One commit of a history. */
export interface HistoryCommit {
  hash: string;
  subject: string;
  /** An ISO 8601 time. */
  date: string;
  /** Why nothing could be measured at it. */
  skipped?: string;
  /** How the machine or the runtime differs from the commit before, where they are from saved results. */
  environmentChange?: string;
}

/** Which point something is said of. */
export type PointName = Pick<ComparisonRow, 'benchmark' | 'case' | 'params' | 'runtime'>;

/** The later time over the earlier: above 1 is slower. */
export interface Change extends PointName {
  ratio: number;
  interval: [number, number] | null;
}

/** A commit that changed a point, against its parent. */
export interface Step extends Change {
  /** Several only where skipped ones hide which it was. */
  commits: string[];
  baselineNs: number;
  currentNs: number;
  /** With profiles: the functions that account for it, largest first. */
  causes?: Cause[];
}

/** A commit that changed how many bytes a point allocates in a call. */
export interface AllocationStep extends PointName {
  commits: string[];
  allocated: { baseline: number; current: number };
}

/** A change between two commits that is laid to no single one. */
export interface Stretch extends Change {
  from: string;
  to: string;
}

/** A point's time from one commit to another, which run the same code for it. */
export interface Level {
  from: string;
  to: string;
  timeNs: number;
  interval: [number, number] | null;
}

/** One point through the commits at which it was measured. */
export interface Series extends PointName {
  /** Whether it ran at two commits at least. */
  compared: boolean;
  levels: Level[];
  /** Where it could not run, though other points could. */
  failures: { commit: string; reason: string }[];
}

/** What `history` and `bisect` find, and `report` of several results. Changes come largest first. */
export interface History {
  /** The oldest first. That one is only compared with. */
  commits: HistoryCommit[];
  steps: Step[];
  /** Changes past the threshold that came in steps below it. */
  drifts: Stretch[];
  /** What looks like a change, but could not be told from chance in the time. */
  unresolved: Stretch[];
  /** Only with an allocation threshold. */
  allocationSteps?: AllocationStep[];
  series: Series[];
  threshold: number;
  /** Which changes were looked for. Between saved results, a step may be of any commit since the last. */
  method: 'history' | 'bisect' | 'results';
  /** False where measuring was cut short. */
  complete: boolean;
  warnings: string[];
}

/** Orders changes by their size, in either direction. */
export function largestFirst(a: Pick<Change, 'ratio'>, b: Pick<Change, 'ratio'>): number {
  return Math.abs(Math.log(b.ratio)) - Math.abs(Math.log(a.ratio));
}

/** Tells points apart. */
export function pointKey({ runtime, benchmark, case: name, params }: PointName): string {
  return JSON.stringify([runtime, benchmark, name, paramsKey(params)]);
}
