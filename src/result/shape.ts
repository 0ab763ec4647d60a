/** Small checks that compose into the description of a format. They work in place, so unknown fields survive. */

/** A JSON object. */
export type Fields = Record<string, unknown>;

/** Where a value departs from its shape. The path is filled in on the way out, so a sound value pays nothing for it. */
export interface Mismatch {
  path: string;
  expected: string;
  found: unknown;
}

/** Finds the first mismatch in a value. */
export type Shape = (value: unknown) => Mismatch | null;

/** Whether a value is a JSON object. */
export function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A value that passes a test. `expected` completes the sentence "it must be ...". */
export function leaf(expected: string, test: (value: unknown) => boolean): Shape {
  return (found) => (test(found) ? null : { path: '', expected, found });
}

/** An integer between two bounds, both included. */
export function integer(expected: string, min: number, max = Number.MAX_SAFE_INTEGER): Shape {
  return leaf(expected, (value) => Number.isInteger(value) && (value as number) >= min && (value as number) <= max);
}

/** A shape, or null. */
export function orNull(shape: Shape): Shape {
  return (value) => {
    const mismatch = value === null ? null : shape(value);
    return mismatch?.path === '' ? { ...mismatch, expected: `${mismatch.expected} or null` } : mismatch;
  };
}

function under(key: string | number, mismatch: Mismatch): Mismatch {
  const step = typeof key === 'string' && /^[a-z_]\w*$/i.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`;
  return { ...mismatch, path: step + mismatch.path };
}

/** An array of one shape. */
export function listOf(item: Shape): Shape {
  return (found) => {
    if (!Array.isArray(found)) return { path: '', expected: 'an array', found };
    for (let i = 0; i < found.length; i++) {
      const mismatch = item(found[i]);
      if (mismatch) return under(i, mismatch);
    }
    return null;
  };
}

/** An object with any keys, whose values have one shape. */
export function recordOf(item: Shape): Shape {
  return (found) => {
    if (!isFields(found)) return { path: '', expected: 'an object', found };
    for (const key of Object.keys(found)) {
      const mismatch = item(found[key]);
      if (mismatch) return under(key, mismatch);
    }
    return null;
  };
}

/**
 * An object with known fields. An optional field that may not be null is removed if it is, as many writers spell
 * "absent" that way.
 */
export function objectOf(required: Record<string, Shape>, optional: Record<string, Shape> = {}): Shape {
  const known = Object.entries({ ...required, ...optional });
  return (found) => {
    if (!isFields(found)) return { path: '', expected: 'an object', found };
    for (const [key, shape] of known) {
      const value = found[key];
      if ((value === null || value === undefined) && key in optional) {
        if (value === null && shape(null)) delete found[key];
        continue;
      }
      const mismatch = shape(value);
      if (mismatch) return under(key, mismatch);
    }
    return null;
  };
}

/** A short account of a value, for an error message. */
export function describeFound(value: unknown): string {
  if (value === undefined) return 'missing';
  if (Array.isArray(value)) {
    const isBrief = value.length <= 3 && !value.some(Array.isArray);
    return isBrief ? `[${value.map(describeFound).join(', ')}]` : `an array of ${value.length}`;
  }
  if (isFields(value)) return 'an object';
  if (typeof value !== 'string') return String(value);
  return `the text ${JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value)}`;
}
