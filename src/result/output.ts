import { detached } from './detach.js';
import { fingerprint } from './fingerprint.js';
import type { Json } from './result.js';

/** An output is kept as it is up to about this many characters of JSON. */
const SMALL_CHARACTERS = 1024;

/** Of a larger one's text or type, this much is shown. */
const PREVIEW_CHARACTERS = 60;

/** Two fingerprints' sums may differ by this much, times the root of their count of fractions, through rounding. */
const ROUNDING = 1e-9;

/** What stands in a result for an output that is large or not JSON. */
type Tagged = { $type: string; digest: string; preview?: string; length?: number; sum?: number; fractions?: number };

/** A copy of a small JSON value, or else a small tagged object with a digest. Never throws. */
export function encodeOutput(output: unknown): Json {
  try {
    let room = SMALL_CHARACTERS;
    const copy = (value: unknown): Json => {
      room -= typeof value === 'string' ? value.length + 2 : 4;
      if (room < 0) throw value;
      if (typeof value === 'string') return detached(value);
      if (value === null || typeof value === 'boolean') return value;
      if (Number.isFinite(value) && !Object.is(value, -0)) return value as number;
      if (Array.isArray(value)) return Array.from(value, copy);
      if (Object.getPrototypeOf(value) !== Object.prototype || '$type' in (value as object)) throw value;
      const record = value as Record<string, unknown>;
      return Object.fromEntries(Object.keys(record).map((key) => [copy(key), copy(record[key])]));
    };
    return copy(output);
  } catch {
    return tag(output);
  }
}

function tag(output: unknown): Tagged {
  const tagged: Tagged = { $type: typeof output, ...fingerprint(output) };
  try {
    if (Object(output) !== output)
      tagged.preview = Object.is(output, -0) ? '-0' : detached(String(output), PREVIEW_CHARACTERS);
    else tagged.$type = detached(String((output as object).constructor.name), PREVIEW_CHARACTERS);
    const { length, size = length } = output as { length?: number; size?: number };
    if (Number.isInteger(size)) tagged.length = size;
  } catch {
    // The digest is what matters; a value that will not describe itself keeps the plain tag.
  }
  return tagged;
}

/** Whether two encoded outputs are the same, apart from rounding, key order and the kind of array. */
export function sameOutput(first: Json, second: Json): boolean {
  const [a, b] = [first, second].map((output) =>
    (output as Tagged)?.$type ? (output as Tagged) : fingerprint(output),
  );
  return a.digest === b.digest && Math.abs((a.sum ?? 0) - (b.sum ?? 0)) <= ROUNDING * Math.sqrt(a.fractions ?? 0);
}
