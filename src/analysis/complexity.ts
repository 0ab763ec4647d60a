import { formatPercent } from '../result/units.js';
import { type ChosenLaw, chooseLaw, type SizedCost } from '../wasm/analysis.js';
import type { ComplexityFit, ComplexityModel } from './scaling-types.js';

/** In the core's order. */
const MODELS: readonly ComplexityModel[] = ['O(1)', 'O(log n)', 'O(n)', 'O(n log n)', 'O(n^2)', 'O(n^3)', 'O(2^n)'];

/** A fit has two terms, so it takes a few sizes more before a wrong model shows. */
const FEWEST_SIZES = 4;

/** Over less than a factor of ten, neighbouring models look alike. Exponential growth shows much sooner. */
const NARROWEST_SPAN = 10;
const NARROWEST_EXPONENTIAL_SPAN = 5;

/** A neighbour on the core that no probe saw can double the times of some points. Growth must be more than that. */
const LEAST_GROWTH = 2;

/** A cost whose exponent is nearer to 0 than this changes by less than half over a factor of ten. */
export const FLAT_EXPONENT = 0.17;

/** Past this typical error, the costs follow none of the models. */
const LARGEST_ERROR = 0.2;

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
  const series = xs.map((size, i) => ({ size, cost: ys[i], margin: Number.NaN })).sort((a, b) => a.size - b.size);
  return fitSeries(series, false).fit;
}

/** A fit, with what `scaling` tells besides. */
export type SeriesFit = { fit: ComplexityFit } & Pick<ChosenLaw, 'cliffs' | 'lastExponentMargin' | 'fitted'>;

/** The law of costs in ascending order of size. `inPieces` lets the cost of an item change at cliffs. */
export function fitSeries(series: SizedCost[], inPieces: boolean): SeriesFit {
  const chosen = chooseLaw(series, inPieces);
  const { exponent, lastExponent, lastExponentMargin, constant, coefficient, error, cliffs } = chosen;
  const reason = doubt(series, chosen) ?? doubtOfIntervals(series, inPieces, chosen);
  const terms = { constant, coefficient, lowerCoefficient: coefficient * chosen.knee };
  return {
    fit: { model: MODELS[chosen.law], exponent, lastExponent, confident: reason === null, reason, ...terms, error },
    cliffs: joinSlopes(cliffs),
    lastExponentMargin,
    fitted: chosen.fitted,
  };
}

/** Whether some costs surely differ by more than the machine alone can make them. */
export function differWidely(series: SizedCost[]): boolean {
  const highest = series.reduce((most, { cost, margin }) => Math.max(most, cost / (1 + margin)), 0);
  return series.some(({ cost, margin }) => cost * (1 + margin) * LEAST_GROWTH < highest);
}

/** A law must still be the best with the costs at either end of their intervals. */
function doubtOfIntervals(series: SizedCost[], inPieces: boolean, { law }: ChosenLaw): string | null {
  if (series.some(({ margin }) => Number.isNaN(margin))) return null;
  if (MODELS[law] !== 'O(1)' && !differWidely(series)) return 'the costs differ too little';
  const other = [-1, 1].map((tilt) => chooseLaw(series, inPieces, tilt).law).find((tilted) => tilted !== law);
  return other === undefined ? null : `${MODELS[other]} lies within the intervals too`;
}

/** Steps in one direction with no level between them are one gradual cliff. */
function joinSlopes(steps: ChosenLaw['cliffs']): ChosenLaw['cliffs'] {
  const cliffs: ChosenLaw['cliffs'] = [];
  for (const step of steps) {
    const last = cliffs.at(-1);
    if (last && last.between[1] >= step.between[0] && last.factor > 1 === step.factor > 1) {
      last.between[1] = step.between[1];
      last.factor *= step.factor;
    } else cliffs.push(step);
  }
  return cliffs;
}

function doubt(series: SizedCost[], { law, rival, isOtherPower, error }: ChosenLaw): string | null {
  const sizes = series.map(({ size }) => size);
  const [first, last] = [sizes[0], sizes[sizes.length - 1]];
  if (new Set(sizes).size < FEWEST_SIZES) return `too few sizes (use ${FEWEST_SIZES} or more)`;
  if (MODELS[law] === 'O(2^n)' ? last - first < NARROWEST_EXPONENTIAL_SPAN : last / first < NARROWEST_SPAN) {
    return `the sizes span too little (use a factor of ${NARROWEST_SPAN} or more)`;
  }
  if (isOtherPower || error > LARGEST_ERROR) return `a poor fit, off by ${formatPercent(error)}`;
  return rival >= 0 ? `${MODELS[rival]} fits about as well` : null;
}

function positives(values: Iterable<number>, name: string): number[] {
  const list = Array.from(values);
  const wrong = list.findIndex((value) => !(Number.isFinite(value) && value > 0));
  if (wrong >= 0) throw new RangeError(`${name} must be positive numbers, but ${name}[${wrong}] is ${list[wrong]}`);
  return list;
}
