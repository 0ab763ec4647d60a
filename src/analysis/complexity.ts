import { formatPercent } from '../result/units.js';
import { fitModels } from '../wasm/analysis.js';
import type { ComplexityFit, ComplexityModel } from './types.js';

/** In the core's order. */
const MODELS: readonly ComplexityModel[] = ['O(1)', 'O(log n)', 'O(n)', 'O(n log n)', 'O(n^2)', 'O(n^3)', 'O(2^n)'];

/** A fit has two terms, so it takes a few sizes more before a wrong model shows. */
const FEWEST_SIZES = 4;

/** Over less than a factor of ten, neighbouring models look alike. Exponential growth shows much sooner. */
const NARROWEST_SPAN = 10;
const NARROWEST_EXPONENTIAL_SPAN = 5;

/** Past this typical error, the costs follow none of the models. */
const LARGEST_ERROR = 0.15;

/**
 * Finds the growth law that best explains how costs follow sizes. Both must be positive.
 * Trust `model` only where `confident` is true.
 */
export function fitComplexity(sizes: Iterable<number>, costs: Iterable<number>): ComplexityFit {
  const xs = positives(sizes, 'sizes');
  const ys = positives(costs, 'costs');
  if (xs.length !== ys.length || xs.length === 0) {
    throw new RangeError(`fitComplexity needs a cost for each size, but has ${xs.length} sizes and ${ys.length} costs`);
  }
  const order = xs.map((_, i) => i).sort((a, b) => xs[a] - xs[b]);
  const ascending = order.map((i) => xs[i]);
  const [index, constant, coefficient, error, exponent, rival] = fitModels(
    ascending,
    order.map((i) => ys[i]),
  );
  const model = MODELS[index];
  const reason = doubt(ascending, model, error, MODELS[rival]);
  return { model, exponent, confident: reason === null, reason, constant, coefficient, error };
}

function doubt(sizes: number[], model: ComplexityModel, error: number, rival?: ComplexityModel): string | null {
  const [first, last] = [sizes[0], sizes[sizes.length - 1]];
  if (new Set(sizes).size < FEWEST_SIZES) return `too few sizes (use ${FEWEST_SIZES} or more)`;
  if (model === 'O(2^n)' ? last - first < NARROWEST_EXPONENTIAL_SPAN : last / first < NARROWEST_SPAN) {
    return `the sizes span too little (use a factor of ${NARROWEST_SPAN} or more)`;
  }
  if (error > LARGEST_ERROR) return `a poor fit, off by ${formatPercent(error)}`;
  return rival ? `${rival} fits about as well` : null;
}

function positives(values: Iterable<number>, name: string): number[] {
  const list = Array.from(values);
  const wrong = list.findIndex((value) => !(Number.isFinite(value) && value > 0));
  if (wrong >= 0) throw new RangeError(`${name} must be positive numbers, but ${name}[${wrong}] is ${list[wrong]}`);
  return list;
}
