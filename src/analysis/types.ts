import type { Params } from '../result/result.js';

/** The growth laws that `fitComplexity` chooses between. */
export type ComplexityModel = 'O(1)' | 'O(log n)' | 'O(n)' | 'O(n log n)' | 'O(n^2)' | 'O(n^3)' | 'O(2^n)';

/** The best fit of `cost = constant + coefficient * model(size)`. */
export interface ComplexityFit {
  model: ComplexityModel;
  /** The slope of log cost against log size. */
  exponent: number;
  /** False where the data cannot settle the model; `reason` then says why. */
  confident: boolean;
  reason: string | null;
  constant: number;
  coefficient: number;
  /** The root mean square of the fit's relative errors. */
  error: number;
}

/** The points of one benchmark and runtime along one numeric parameter, with the other parameters held fixed. */
export interface Slice {
  benchmark: string;
  runtime: string;
  parameter: string;
  /** The other parameters. */
  params: Params;
}

/** How one case's time or allocation grows along a parameter. */
export interface ScalingFit extends Slice, ComplexityFit {
  case: string;
  quantity: 'time' | 'allocated';
}

/** A place where two cases swap rank. */
export interface Crossover extends Slice {
  /** The case that is faster below the crossover. */
  below: string;
  /** The case that is faster above it. */
  above: string;
  /** The interpolated value of the parameter. */
  at: number;
  /** The measured values on either side at which the intervals are apart. */
  between: [number, number];
}

/** What `scaling` finds in a result. */
export interface Scaling {
  fits: ScalingFit[];
  crossovers: Crossover[];
}

/** What a comparison says of one point. */
export type Verdict = 'faster' | 'slower' | 'same' | 'unresolved' | 'added' | 'removed' | 'failed';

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
  /** How many pairs of processes the ratio rests on, where the sides were measured in turns. */
  pairs?: number;
  /** Bytes allocated a call, where that changed by more than either threshold. */
  allocated: { baseline: number; current: number } | null;
  /** With an `allocationThreshold`: whether allocation grew past it, or null where a side's was not measured. */
  allocationExceeded?: boolean | null;
  outputsChanged: boolean;
  /** The error's message, where the verdict is `failed`. */
  error: string | null;
}

/** What a comparison says of the whole. Only `passed` shows that nothing got worse. */
export type Outcome = 'passed' | 'failed' | 'inconclusive';

/** What `compare` finds. */
export interface Comparison {
  threshold: number;
  allocationThreshold?: number;
  rows: ComparisonRow[];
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
