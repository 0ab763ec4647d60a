import type { CodePlace, Params } from '../result/result.js';

/** What a comparison says of one point. */
export type Verdict = 'faster' | 'slower' | 'same' | 'unresolved' | 'added' | 'removed' | 'failed';

/** A function whose own time changed, at its place in the current code where it has one. Above 0 is slower. */
export interface Cause extends CodePlace {
  changeNs: number;
}

/** A function whose own allocation changed, in bytes a call. */
export interface AllocationCause extends CodePlace {
  changeBytes: number;
}

/** One point, before and after. */
export interface ComparisonRow {
  benchmark: string;
  case: string;
  params: Params;
  runtime: string;
  baselineNs: number | null;
  currentNs: number | null;
  /** Current time over baseline time: above 1 is slower. */
  ratio: number | null;
  /** An interval for the ratio. The intervals of all rows hold together 95 times in 100. */
  interval: [number, number] | null;
  verdict: Verdict;
  /** True where the point runs no changed code. It was not timed, and its verdict is `same`. */
  untouched?: true;
  /** The point's own threshold. One that is `off` gets its verdict by the usual one, but cannot fail by its time. */
  threshold?: number | 'off';
  /** How many pairs of processes the ratio rests on, where the sides were measured in turns. */
  pairs?: number;
  /** Bytes allocated a call, where that changed by more than either threshold. */
  allocated: { baseline: number; current: number } | null;
  /** With an `allocationThreshold`: whether allocation grew past it, or null where a side's was not measured. */
  allocationExceeded?: boolean | null;
  /** Where it is slower or faster, and both sides have profiles: the functions that account for that, largest first. */
  causes?: Cause[];
  /** The same for `allocated`. */
  allocationCauses?: AllocationCause[];
  outputsChanged: boolean;
  /** The error's message, where the verdict is `failed`. */
  error: string | null;
}

/** A changed function that no benchmark ran, at its place on the new side. */
export interface UnreachedFunction {
  name: string;
  file: string;
  line: number;
}

/** What a comparison says of the whole. Only `passed` shows that nothing got worse. */
export type Outcome = 'passed' | 'failed' | 'inconclusive';

/** What `compare` finds. */
export interface Comparison {
  /** A short label for each side, such as `main (3f2a1c9)`. The command gives them. */
  sides?: { baseline: string; current: string };
  threshold: number;
  allocationThreshold?: number;
  rows: ComparisonRow[];
  /** Absent where the command did not look at which code the points run. */
  unreached?: UnreachedFunction[];
  /** The geometric mean of the rows' ratios; null where no row has one. */
  geometricMean: number | null;
  /** False where the outcome is `failed`, and where the baseline had points and none could be compared. */
  passed: boolean;
  /** Absent only from a comparison that was saved by an older version. */
  outcome?: Outcome;
  /** What keeps the comparison from being conclusive, in sentences. */
  reasons?: string[];
  /** Reasons to doubt the comparison, such as different machines. */
  warnings: string[];
}

/** A comparison as `compare` returns it. */
export type ConcludedComparison = Comparison & Required<Pick<Comparison, 'outcome' | 'reasons'>>;
