import { groupBy } from '../result/group.js';
import { describeParams } from '../result/params.js';
import type { Result } from '../result/result.js';
import { scaling } from './scaling.js';
import type { Crossover, ScalingFit, Slice } from './types.js';

/** A large grid has thousands of slices; past this many sentences of a kind nobody reads on. */
const MOST_SENTENCES = 12;

/** The crossovers and growth laws of a result, as sentences. */
export function describeScaling(result: Result): string[] {
  const { fits, crossovers } = scaling(result);
  const manyBenchmarks = new Set(result.points.map((point) => point.benchmark)).size > 1;
  const manyRuntimes = new Set(result.environments.map((environment) => environment.runtime)).size > 1;
  const where = ({ benchmark, runtime, params }: Slice, withParams: boolean): string => {
    const parts = [manyBenchmarks && benchmark, manyRuntimes && runtime, withParams && describeParams(params)];
    const text = parts.filter(Boolean).join(', ');
    return text && ` (${text})`;
  };

  const laws = groupBy(fits, (fit) => JSON.stringify([fit.benchmark, fit.runtime, fit.parameter, fit.case])).flatMap(
    (ofCase) => {
      const slices = groupBy(ofCase, (fit) => JSON.stringify(fit.params));
      const byLaw = groupBy(slices, (slice) => slice.map((fit) => fit.confident && fit.model).join());
      // Where the other parameters make no difference, one sentence covers them all.
      return (byLaw.length === 1 ? [slices[0]] : slices).map((slice) => {
        const subject = slice[0].case === 'default' ? slice[0].benchmark : slice[0].case;
        return `${subject}${where(slice[0], byLaw.length > 1)}: ${describeLaws(slice)}.`;
      });
    },
  );
  const crossings = crossovers.map((crossover) => `${describeCrossover(crossover)}${where(crossover, true)}.`);
  return [...shortened(crossings, 'crossovers'), ...shortened(laws, 'fits')];
}

function describeCrossover({ below, above, parameter, at }: Crossover): string {
  return `${below} is faster below ${parameter} = ${Number(at.toPrecision(2))} or so, ${above} above`;
}

function describeLaws(fits: ScalingFit[]): string {
  const [time, allocated] = fits;
  const guess = time.reason?.startsWith('too few') ? 'no law for time' : `time may be ${time.model}`;
  const law = time.confident
    ? `time is ${time.model} in ${time.parameter}`
    : `${guess} in ${time.parameter}; the fit is not confident: ${time.reason}`;
  return allocated?.confident ? `${law}; allocation is ${allocated.model}` : law;
}

function shortened(sentences: string[], noun: string): string[] {
  if (sentences.length <= MOST_SENTENCES) return sentences;
  const more = `And ${sentences.length - MOST_SENTENCES} more ${noun}: scaling(result) lists them all.`;
  return [...sentences.slice(0, MOST_SENTENCES), more];
}
