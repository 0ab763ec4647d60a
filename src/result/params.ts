import type { Params, ParamValue } from './result.js';

/** A value as people read it. Text that could pass for another value, such as `'1'`, keeps its quotes. */
export function describeValue(value: ParamValue): string {
  if (typeof value !== 'string') return String(value);
  const ambiguous = value !== value.trim() || /^(true|false|null|".*)$/s.test(value) || !Number.isNaN(Number(value));
  return ambiguous ? JSON.stringify(value) : value;
}

/** Parameters as people read them: `n=10, kind=unique`. */
export function describeParams(params: Params): string {
  return Object.entries(params)
    .map(([name, value]) => `${name}=${describeValue(value)}`)
    .join(', ');
}

/** A key that is equal for equal parameters, whatever their order, and tells `1` from `'1'`. */
export function paramsKey(params: Params): string {
  return JSON.stringify(Object.entries(params).sort(([a], [b]) => (a < b ? -1 : 1)));
}
