import type { ParamValue } from '../../../result/result.js';
import { createNamer } from '../inside/names.js';

/** An argument's values by what stands for each in a result, where only plain values can. */
export function labelled(values: unknown[]): Map<ParamValue, unknown> {
  const unique = createNamer();
  const labelOf = (value: unknown): ParamValue => {
    if (value === null || Number.isFinite(value) || /^(string|boolean)$/.test(typeof value)) return value as ParamValue;
    if (Object(value) !== value) return String(value);
    const { name, length, constructor: kind } = value as { name?: unknown; length?: unknown };
    if (name && typeof name === 'string') return unique(name);
    return unique(`${kind?.name ?? 'Object'}${typeof length === 'number' ? `(${length})` : ''}`);
  };
  return new Map([...new Set(values)].map((value) => [labelOf(value), value]));
}

/** The values of a range, which always ends at `last`. */
export function stepped(name: string, first: number, last: number, next: (value: number) => number): number[] {
  if (first < last && !(next(first) > first))
    throw new RangeError(`the range of ${name} never gets from ${first} to ${last}`);
  const values: number[] = [];
  for (let value = first; value < last; value = next(value)) values.push(value);
  return [...values, last];
}
