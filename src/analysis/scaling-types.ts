import type { Params } from '../result/result.js';

/** The growth laws that `fitComplexity` chooses between. */
export type ComplexityModel = 'O(1)' | 'O(log n)' | 'O(n)' | 'O(n log n)' | 'O(n^2)' | 'O(n^3)' | 'O(2^n)';

/** The best fit of `cost = constant + coefficient * model(size)`, and for some models a lower term. */
export interface ComplexityFit {
  model: ComplexityModel;
  /** The slope of log cost against log size. */
  exponent: number;
  /** The same over the largest sizes: the last factor of ten, and three sizes at least. Cliffs are left out of it. */
  lastExponent: number;
  /** False where the data cannot settle the model; `reason` then says why. */
  confident: boolean;
  reason: string | null;
  constant: number;
  coefficient: number;
  /** The coefficient of n in O(n log n) and O(n^2), or of n^2 in O(n^3), where small sizes call for one; else 0. */
  lowerCoefficient: number;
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

/** How one case's time or allocation grows along a parameter. Its terms hold up to the first cliff. */
export interface ScalingFit extends Slice, ComplexityFit {
  case: string;
  quantity: 'time' | 'allocated';
  /** How far `lastExponent` may be off to either side; null where the costs do not bear out that they change as it says. */
  lastExponentMargin: number | null;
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

/** A place where a case's time leaves its law, and goes on at another level. */
export interface Cliff extends Slice {
  case: string;
  /** The nearest measured values that are clearly on either side. */
  between: [number, number];
  /** The time above the cliff over what the law below it would give. Under 1 where the time falls. */
  factor: number;
}

/** What `scaling` finds in a result. */
export interface Scaling {
  fits: ScalingFit[];
  crossovers: Crossover[];
  cliffs: Cliff[];
}
