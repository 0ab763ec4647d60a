/** Chooses between linear and logarithmic axes, and places their ticks. */

/** Plot's options for one scale. `symlog` is logarithmic but for a linear stretch that makes room for zero. */
export interface Axis {
  type: 'linear' | 'log' | 'symlog';
  domain: [number, number];
  constant?: number;
}

/** Under this ratio of largest to smallest, a linear axis shows every value well enough. */
const LOG_SPAN = 8;

/** Values are crowded if half of them lie in this lowest part of their extent. Even steps put them at 0.5. */
const CROWDED = 0.3;

/** Values this close, as a fraction, differ by rounding alone and are drawn as one. */
const ROUNDING = 1e-12;

/** The least and the greatest of any number of values. */
export function extent(values: number[]): [number, number] {
  return [values.reduce((a, b) => Math.min(a, b), Infinity), values.reduce((a, b) => Math.max(a, b), -Infinity)];
}

/** Whether a logarithmic axis can show these values. */
export function allowsLog(values: number[]): boolean {
  return values.every((value) => value >= 0) && values.some((value) => value > 0);
}

/** Whether the values span so much, and so unevenly, that a linear axis would heap most of them at one end. */
export function callsForLog(values: number[]): boolean {
  if (!allowsLog(values)) return false;
  const sorted = [...new Set(values)].filter((value) => value > 0).sort((a, b) => a - b);
  const [min, max] = extent(sorted);
  return sorted.length > 2 && max / min >= LOG_SPAN && sorted[(sorted.length - 1) >> 1] - min < CROWDED * (max - min);
}

/** An axis from the least value to the greatest. */
export function axisOver(values: number[], log: boolean): Axis {
  const [min, max] = values.length > 0 ? extent(values) : [0, 1];
  const isFlat = max - min <= Math.abs(max) * ROUNDING;
  if (!log || !allowsLog(values)) return { type: 'linear', domain: [min, isFlat ? min + (Math.abs(min) || 1) : max] };
  if (min > 0) return { type: 'log', domain: isFlat ? [min / 2, max * 2] : [min, max] };
  const [leastPositive] = extent(values.filter((value) => value > 0));
  return { type: 'symlog', domain: [0, max], constant: 10 ** Math.floor(Math.log10(leastPositive)) };
}

/** At most about `count` round values along an axis. */
export function ticksOf({ type, domain: [min, max], constant = min }: Axis, count: number): number[] {
  if (type === 'linear' || max / constant < 4) return evenTicks(min, max, count);
  const [first, last] = [Math.floor(Math.log10(constant)), Math.floor(Math.log10(max))];
  const stride = Math.ceil((last - first) / count) || 1;
  const exponents = Array.from({ length: last - first + 1 }, (_, i) => first + i).filter((e) => e % stride === 0);
  const decades = Math.log10(max / constant);
  const digits = decades * 3 <= count ? [1, 2, 5] : decades * 2 <= count || decades < 2 ? [1, 3] : [1];
  const ticks = exponents.flatMap((exponent) => digits.map((digit) => Number(`${digit}e${exponent}`)));
  // Next to zero the scale is linear, and a tick at the constant would collide with zero's.
  if (type === 'symlog') return [0, ...ticks.filter((tick) => tick <= max && (tick > constant || decades < 2))];
  return ticks.filter((tick) => tick >= min && tick <= max);
}

function evenTicks(min: number, max: number, count: number): number[] {
  // Steps of 1, 2 and 5 lie far apart, so a few ticks too many are better than half as many.
  const least = (0.8 * (max - min)) / count;
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((digit) => digit * power >= least) ?? 10);
  const first = Math.ceil(min / step);
  const length = Math.floor(max / step + 1e-9) - first + 1;
  return Array.from({ length }, (_, i) => Number(((first + i) * step).toPrecision(15)));
}

/** A formatted value without the zeros that only line up columns: `1.50 ms` becomes `1.5 ms`, and `0.00 ns` `0`. */
export function trimZeros(text: string): string {
  return text
    .replace(/(\.\d*?)0+(?!\d)/, '$1')
    .replace(/\.(?!\d)/, '')
    .replace(/^0 .*/, '0');
}

/** A parameter's value in few characters, without rounding it: `10k`, `1024`. */
export function shortNumber(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e15 || (size < 1e-4 && size > 0)) return trimZeros(value.toExponential(2));
  const thousands = Math.floor(Math.log10(size) / 3);
  const isRound = thousands > 0 && Number(value.toPrecision(2)) === value;
  if (isRound) return `${value / 1000 ** thousands}${'kMGT'[thousands - 1]}`;
  return String(Number.isInteger(value) ? value : Number(value.toPrecision(6)));
}
