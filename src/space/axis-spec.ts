import type { ParamValue } from '../result/result.js';
import type { Axis } from './grid.js';
import { arange, linspace, logrange, logspace, type Range, range, sourceOf } from './range.js';

/** The values of a parameter as a command line gives them: a list of texts, or a range still to be made. */
export type AxisSpec = { texts: string[] } | { range: RangeName; args: number[] };

/** Each kind of range, with the fewest and the most arguments it takes. */
const RANGES = {
  range: [range, 2, 3],
  arange: [arange, 1, 3],
  linspace: [linspace, 2, 3],
  logspace: [logspace, 2, 4],
  logrange: [logrange, 1, 4],
} as const;

export type RangeName = keyof typeof RANGES;

/** The value of a decimal literal; undefined for any other text. */
export function parseNumber(text: string): number | undefined {
  return /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text) && Number.isFinite(+text) ? +text : undefined;
}

/** Makes a range by name. Throws a `RangeError` for wrong arguments. */
export function rangeOf(name: RangeName, args: readonly number[]): Range {
  const [make, fewest, most] = RANGES[name];
  if (args.length < fewest || args.length > most) {
    throw new RangeError(`${name}() takes ${fewest} to ${most} numbers, but has ${args.length}`);
  }
  return (make as (...args: number[]) => Range)(...args);
}

/** Reads `10,100`, `1..10`, `0..1..0.25` or a call such as `logspace(1,3,3)`. Throws a `RangeError` with the cause. */
export function parseAxisSpec(text: string): AxisSpec {
  const spec = parseRange(text.trim());
  if (!spec) return { texts: splitList(text) };
  if (rangeOf(spec.range, spec.args).length === 0) throw new RangeError(`${text} has no values`);
  return spec;
}

function parseRange(text: string): { range: RangeName; args: number[] } | undefined {
  const bounds = text.split('..').map((bound) => parseNumber(bound.trim()));
  if (bounds.length > 1 && !bounds.includes(undefined)) return { range: 'range', args: bounds as number[] };
  const [, name, rest] = /^(\w+)\s*\((.*)$/s.exec(text) ?? [];
  if (!Object.hasOwn(RANGES, name)) return undefined;
  if (name === 'range') {
    throw new RangeError(
      'range() includes its end in code but leaves it out in exec patterns: write 1..10 to include the end, or arange(1,10) to leave it out',
    );
  }
  const args = rest
    .slice(0, -1)
    .split(',')
    .map((argument) => parseNumber(argument.trim()));
  if (!rest.endsWith(')') || args.includes(undefined)) {
    throw new RangeError(`${name}() takes numbers between its brackets, as in ${name}(1,4)`);
  }
  return { range: name as RangeName, args: args as number[] };
}

/** Splits at commas, except where a backslash comes first. */
function splitList(text: string): string[] {
  const texts = text.split(/(?<!\\),/).map((item) => item.trim().replaceAll('\\,', ','));
  if (texts.includes('')) throw new RangeError('a value is empty');
  return texts;
}

const WORDS = new Map<string, ParamValue>([
  ['true', true],
  ['false', false],
  ['null', null],
]);

/** The axis that a spec stands for. A text stays text where the axis that it replaces has that very string. */
export function axisOf(spec: AxisSpec, replaced?: unknown): Axis {
  if ('range' in spec) return rangeOf(spec.range, spec.args);
  const numeric = !!sourceOf(replaced) || (Array.isArray(replaced) && replaced.every(Number.isFinite));
  return spec.texts.map((text) => {
    // As text, a mistyped number or range would be measured without a word, and mean nothing.
    if (numeric && /^[+-]?\.?\d|\(|\.\./.test(text) && parseNumber(text) === undefined) {
      throw new RangeError(`-p: "${text}" is not a number; write a list (10,1e3), 1..10 or logspace(1,4,4)`);
    }
    if (Array.isArray(replaced) && replaced.includes(text)) return text;
    return WORDS.has(text) ? (WORDS.get(text) as ParamValue) : (parseNumber(text) ?? text);
  });
}
