import { sum } from '../../stats/sum.js';

/** The size of an input that is a buffer or an array, or holds some: a fallback for hosts that cannot tell. */
export function visibleBytes(value: unknown, depth = 2): number {
  if (typeof value === 'string') return value.length;
  if (ArrayBuffer.isView(value) || value instanceof ArrayBuffer) return value.byteLength;
  if (typeof value !== 'object' || !value || depth === 0) return 8;
  if (Array.isArray(value)) return value.length * visibleBytes(value[0], depth - 1);
  const fields = Object.values(Object.getOwnPropertyDescriptors(value));
  return sum(fields.map(({ value }) => visibleBytes(value, depth - 1)));
}
