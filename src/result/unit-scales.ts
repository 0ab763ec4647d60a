/** The units that programs print, and how to convert between them. */
import { detached } from './detach.js';

/** One way to understand a unit: so many of the base unit of a kind. `m` is 60 seconds, and also one of the kind `m`. */
interface Scale {
  kind: string;
  factor: number;
}

/** One unit for values that came in several. */
export interface CommonUnit {
  /** The smallest of them; empty for plain numbers. */
  unit: string;
  /** What a value in each of them is multiplied by. */
  factors: Map<string, number>;
}

const NANOSECONDS: [spellings: RegExp, ns: number][] = [
  [/^(?:ps|psecs?|picosec(?:ond)?s?)$/, 1e-3],
  [/^(?:ns|nsecs?|nanos|nanosec(?:ond)?s?)$/i, 1],
  [/^(?:[uµμ](?:s|secs?)|micros|microsec(?:ond)?s?)$/i, 1e3],
  [/^(?:ms|msecs?|millis|millisec(?:ond)?s?)$/i, 1e6],
  [/^(?:s|secs?|seconds?)$/i, 1e9],
  [/^(?:m|[Mm]ins?|[Mm]inutes?)$/, 60e9],
  [/^(?:h|hrs?|hours?)$/i, 3600e9],
  [/^(?:d|days?)$/, 86400e9],
];

/** Prefixes in order of their power of 1000, or with an `i` of 1024. */
const PREFIXES = 'KMGTP';
const PREFIX = /^(?:([kKMGTP]|[mgt](?=i?[bB]$))(i?)|(kilo|mega|giga|tera|peta)|(thousand|million|billion|bn)\b) ?(.*)$/;
const POWERS: Record<string, number> = { thousand: 1, million: 2, billion: 3, bn: 3 };

/** Units that take a prefix and convert to nothing else. */
const OTHER_UNITS = /^(?:%|hz|w|j|flops?|iops|ops?|[qrtf]ps)$/i;

/** These have a second between the lines. */
const PER_SECOND = /^(.*?)(?:(B)|b)ps$/;

function plainScales(unit: string): Scale[] {
  if (unit === '') return [{ kind: 'count', factor: 1 }];
  const scales = NANOSECONDS.flatMap(([spellings, factor]) => (spellings.test(unit) ? { kind: 'time', factor } : []));
  if (/^(?:B|[Bb]ytes?)$/.test(unit)) scales.push({ kind: 'size', factor: 1 });
  // A lone `b` may be either, so it converts to bits but never to bytes.
  if (/^bits?$/i.test(unit)) scales.push({ kind: 'size', factor: 1 / 8 }, { kind: ':b', factor: 1 });
  return [...scales, { kind: `:${unit.toLowerCase().replace(/(?<=..)s$/, '')}`, factor: 1 }].filter(
    ({ kind }) => unit !== 'B' || kind === 'size',
  );
}

function prefixedScales(unit: string): Scale[] {
  const [, letter, binary, name, word, base] = PREFIX.exec(unit) ?? [];
  if (base === undefined) return plainScales(unit);
  const power = word ? POWERS[word] : PREFIXES.indexOf((letter ?? name)[0].toUpperCase()) + 1;
  // Nobody who writes `mb` or `gb` means bits.
  const bases = /^[kmgt]i?b$/.test(unit) ? [...plainScales('B'), ...plainScales('b')] : plainScales(base);
  const scaled = bases
    .filter(({ kind }) => kind !== 'time')
    .map(({ kind, factor }) => ({ kind, factor: factor * (binary ? 1024 : 1000) ** power }));
  return [...scaled, ...plainScales(unit)];
}

function scalesOf(unit: string): Scale[] {
  const spelt = unit.replace(PER_SECOND, (_, prefix, bytes) => `${prefix}${bytes ?? 'bit'}/s`);
  const slash = spelt.lastIndexOf('/');
  if (slash < 0) return prefixedScales(spelt);
  const divisors = prefixedScales(spelt.slice(slash + 1));
  return scalesOf(spelt.slice(0, slash)).flatMap((above) =>
    divisors.map((below) => ({ kind: `${above.kind}/${below.kind}`, factor: above.factor / below.factor })),
  );
}

/** Every number in a log has a word after it, and a log has few words. */
let knownWords: Map<string, boolean> | undefined;
const MOST_CACHED_WORDS = 10_000;

/** Whether text is a unit of time or size, a rate, or a multiple such as `k`, and not just any word. */
export function isKnownUnit(text: string): boolean {
  if (!knownWords || knownWords.size >= MOST_CACHED_WORDS) knownWords = new Map([['', false]]);
  let isKnown = knownWords.get(text);
  if (isKnown === undefined) {
    const hasScale = scalesOf(text).some(({ kind }) => /(?:^|\/)(?:time|size|count)|^:b$/.test(kind));
    isKnown = hasScale || OTHER_UNITS.test(text) || (/^[kKMGTP]/.test(text) && OTHER_UNITS.test(text.slice(1).trim()));
    knownWords.set(detached(text), isKnown);
  }
  return isKnown;
}

/** The unit that all of these convert to, or null where they measure different things. The order does not matter. */
export function commonUnit(units: Iterable<string>): CommonUnit | null {
  const distinct = [...new Set(units)].sort();
  const scales = distinct.map(scalesOf);
  for (const { kind } of scales[0] ?? []) {
    const sizes = scales.map((some) => some.find((scale) => scale.kind === kind)?.factor ?? Number.NaN);
    if (sizes.some(Number.isNaN)) continue;
    const least = sizes.reduce((a, b) => Math.min(a, b));
    return {
      unit: distinct[sizes.indexOf(least)],
      factors: new Map(distinct.map((one, i) => [one, sizes[i] / least])),
    };
  }
  // In `errors: 3 found` beside `errors: 1`, the word is no unit at all.
  const isWord = distinct.length === 2 && distinct[0] === '' && /^\p{L}{3,}$/u.test(distinct[1]);
  return isWord && !isKnownUnit(distinct[1]) ? { unit: '', factors: new Map(distinct.map((one) => [one, 1])) } : null;
}

/** A value times a factor, without the rounding error that would make 1.015 s into 1014.9999999999999 ms. */
export function rescale(value: number, factor: number): number {
  return factor === 1 ? value : Number((value * factor).toPrecision(15));
}

/** Units as a message names them: `ms, MB and no unit`. */
export function listUnits(units: Iterable<string>): string {
  const distinct = new Set(units);
  const names = [...[...distinct].filter(Boolean).sort(), ...(distinct.has('') ? ['no unit'] : [])];
  return names.length > 1 ? `${names.slice(0, -1).join(', ')} and ${names.at(-1)}` : names.join('');
}
