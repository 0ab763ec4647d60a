import { rateOf } from '../result/derived.js';
import { groupBy } from '../result/group.js';
import { describeParams } from '../result/params.js';
import type { Result } from '../result/result.js';
import { formatRate, formatTime } from '../result/units.js';
import { FLAT_EXPONENT } from './complexity.js';
import { isPinned } from './refinement.js';
import { clientsOf, type LoadedPoint, type Saturation, saturations } from './saturation.js';
import { scaling, sliceKey } from './scaling.js';
import type { Cliff, Crossover, ScalingFit, Slice } from './scaling-types.js';

/** A large grid has thousands of slices; past this many sentences of a kind nobody reads on. */
const MOST_SENTENCES = 12;

/** An exponent that may be off by more than this says nothing worth a sentence. */
const WIDEST_EXPONENT_MARGIN = 0.17;

const seriesKey = (one: Slice & { case: string }): string => sliceKey(one) + one.case;

/** The crossovers, growth laws, cliffs and limits of throughput in a result, as sentences. */
export function describeScaling(result: Result): string[] {
  const { fits, crossovers, cliffs } = scaling(result);
  const manyBenchmarks = new Set(result.points.map((point) => point.benchmark)).size > 1;
  const manyRuntimes = new Set(result.environments.map((environment) => environment.runtime)).size > 1;
  const where = ({ benchmark, runtime, params }: Slice, withParams: boolean): string => {
    const parts = [manyBenchmarks && benchmark, manyRuntimes && runtime, withParams && describeParams(params)];
    const text = parts.filter(Boolean).join(', ');
    return text && ` (${text})`;
  };

  const cliffsOf = new Map(groupBy(cliffs, seriesKey).map((own) => [seriesKey(own[0]), own]));
  const laws = groupBy(fits, (fit) => seriesKey({ ...fit, params: {} })).flatMap((ofCase) => {
    const slices = groupBy(ofCase, seriesKey);
    const said = slices.flatMap(([time, allocated]) => {
      // The table says all that there is to say of two or three sizes.
      if (time.quantity !== 'time' || time.reason?.startsWith('too few')) return [];
      const text = describeLaws(time, cliffsOf.get(seriesKey(time)) ?? [], allocated);
      return text ? [{ time, text }] : [];
    });
    // Where the other parameters make no difference, one sentence covers them all.
    const differ = said.some(({ text }) => text !== said[0].text) || slices.length > said.length;
    return said.slice(0, differ ? undefined : 1).map(({ time, text }) => {
      const subject = time.case === 'default' ? time.benchmark : time.case;
      return `${subject}${where(time, differ)}: ${text}.`;
    });
  });
  const crossings = crossovers.map((crossover) => `${describeCrossover(crossover)}${where(crossover, true)}.`);
  const limits = saturations(result).map((found) => {
    const subject = found.first.case === 'default' ? found.benchmark : found.first.case;
    return `${subject}${where(found, true)}: ${describeSaturation(found)}.`;
  });
  const unsaid = limits.length - MOST_SENTENCES;
  return [
    ...shortened(crossings, 'crossovers'),
    ...limits.slice(0, MOST_SENTENCES),
    ...(unsaid > 0 ? [`And ${unsaid} more curves of throughput.`] : []),
    ...shortened(laws, 'fits'),
  ];
}

/** A limit that was met between two levels is named where it lies this far below the upper one. */
const HIDDEN_LIMIT = 0.8;

function describeSaturation({ first, knee, last, falls }: Saturation): string {
  const rate = (point: LoadedPoint): string => formatRate(rateOf(point) as number);
  const level = (point: LoadedPoint): string => describeSize(clientsOf(point));
  const callNs = (point: LoadedPoint): number => point.wall.estimate * clientsOf(point);
  const latency = (point: LoadedPoint): string =>
    `${formatTime(callNs(point))}${point.latency ? ` (p99 ${formatTime(point.latency.p99)})` : ''}`;
  if (!knee)
    return `throughput still grows at concurrency = ${level(last)}, with ${rate(last)} calls a second of ${latency(last)} each`;
  // So many calls that never had to wait would give this throughput.
  const served = Math.round(callNs(first) / knee.wall.estimate);
  const isHidden = served > clientsOf(first) && served < HIDDEN_LIMIT * clientsOf(knee);
  return [
    `throughput levels off at ${rate(knee)} calls a second from concurrency = ${level(knee)}`,
    isHidden ? `, as if ${describeSize(served)} were served at a time` : '',
    falls ? `, and falls to ${rate(last)} at ${level(last)}` : '',
    `. A call takes ${latency(knee)} at ${level(knee)}, and ${latency(last)} at ${level(last)}`,
  ].join('');
}

/** A parameter's value in a sentence: `3,000`. */
function describeSize(size: number): string {
  return `${size}`.replace(/^-?\d{4,}/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));
}

function describeCrossover({ below, above, parameter, between }: Crossover): string {
  const [low, high] = between.map(describeSize);
  return `${below} is faster up to ${parameter} = ${low}, and ${above} from ${parameter} = ${high}`;
}

function describeCliff({ parameter, between: [low, high], factor }: Cliff, subject: string): string {
  const times = Number(Math.max(factor, 1 / factor).toPrecision(2));
  const place = isPinned([low, high])
    ? `past ${parameter} = ${describeSize(low)}`
    : `at ${parameter} = ${describeSize(high)} than at ${describeSize(low)}`;
  return `${subject} costs ${times} times ${factor > 1 ? 'more' : 'less'} ${place}`;
}

/** Empty where the times bear out nothing. */
function describeTime({ confident, model, parameter, lastExponent, lastExponentMargin }: ScalingFit): string {
  if (confident) return `time is ${model} in ${parameter}`;
  if (lastExponentMargin === null || lastExponentMargin > WIDEST_EXPONENT_MARGIN) return '';
  if (Math.abs(lastExponent) < FLAT_EXPONENT) return `time hardly changes with ${parameter} over the largest sizes`;
  const power = `${parameter}^${lastExponent.toFixed(1)}`;
  return `time ${lastExponent > 0 ? 'grows' : 'falls'} as ${power} over the largest sizes`;
}

function describeLaws(time: ScalingFit, cliffs: Cliff[], allocated?: ScalingFit): string {
  const subject =
    time.confident && time.model === 'O(n)' ? 'each item' : time.model === 'O(1)' ? 'a call' : 'each step';
  const bends = cliffs.map((cliff) => describeCliff(cliff, subject)).join(', and ');
  const times = [describeTime(time), bends].filter(Boolean).join(', but ');
  const place = times ? '' : ` in ${time.parameter}`;
  return [times, allocated?.confident && `allocation is ${allocated.model}${place}`].filter(Boolean).join('; ');
}

function shortened(sentences: string[], noun: string): string[] {
  if (sentences.length <= MOST_SENTENCES) return sentences;
  const more = `And ${sentences.length - MOST_SENTENCES} more ${noun}: scaling(result) lists them all.`;
  return [...sentences.slice(0, MOST_SENTENCES), more];
}
