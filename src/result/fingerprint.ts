// A fingerprint lets two values be compared when neither is at hand any more. Hashing alone cannot forgive rounding,
// so fractions stay out of the hash and go into a weighted sum, which rounding hardly moves.

/** `digest` covers everything but fractions; `sum` covers those, and `fractions` counts them. */
export type Fingerprint = { digest: string; sum?: number; fractions?: number };

/** A number this close to a whole one, relatively or next to zero, is that whole number with a rounding error. */
const NEARLY_WHOLE = 1e-10;
const NEARLY_ZERO = 1e-14;

/** Reduces any value to a fingerprint. It walks without recursion, and survives cycles and getters that throw. */
export function fingerprint(root: unknown): Fingerprint {
  // Two 32-bit hashes and the sum. In typed arrays, so that the engine does not allocate a number for each step.
  const hashes = Int32Array.of(1, 2);
  const sum = new Float64Array(1);
  let fractions = 0;
  const mix = (word: number): void => {
    const first = Math.imul(hashes[0] ^ word, 0x2c1b3c6d);
    hashes[0] = first ^ (first >>> 15);
    hashes[1] = Math.imul(hashes[1], 0x297a2d39) + hashes[0];
  };
  const mixText = (text: string): void => {
    for (let i = 0; i < text.length; i++) mix(text.charCodeAt(i));
    mix(~text.length);
  };
  const mixNumber = (value: number): void => {
    const whole = Math.round(value);
    const size = Math.abs(value);
    if (size < 2 ** 53 && Math.abs(value - whole) <= size * NEARLY_WHOLE + NEARLY_ZERO) {
      mix(whole);
      if ((whole | 0) !== whole) mix(whole / 2 ** 32 + 2 ** 30);
    } else if (Number.isFinite(value)) {
      // On a logarithmic scale every element's relative change counts alike; the weight depends on its place.
      mix(value < 0 ? 0x6a09e667 : 0x3c6ef372);
      sum[0] += Math.log(size + 1e-6) * (hashes[0] < 0 ? -1 : 1) * (1 + (hashes[0] & 1023) / 1024);
      fractions++;
    } else mixText(`${value}!`);
  };

  // Objects being walked, with their depth. Only these make a cycle: an object met twice is walked twice.
  const open = new Map<unknown, number>();
  const stack: [parent: unknown, children: ArrayLike<unknown>, next: number][] = [[null, [root], 0]];
  // A densely linked graph has more paths than can be walked: past a limit, finished objects stay marked too.
  let objects = 0;
  while (stack.length > 0) {
    const frame = stack[stack.length - 1];
    if (frame[2] >= frame[1].length) {
      if (objects < 1e6) open.delete(frame[0]);
      stack.pop();
      continue;
    }
    try {
      const value = frame[1][frame[2]++];
      if (typeof value === 'number') mixNumber(value);
      else if (typeof value === 'string') mixText(value);
      else if (typeof value !== 'object' || !value) mixText(typeof value === 'function' ? '()' : `${String(value)}!`);
      else if (open.has(value)) mixText(`^${open.get(value)}`);
      else {
        const [kind, children] = childrenOf(value);
        mixText(kind + children.length);
        if (ArrayBuffer.isView(children) && typeof children[0] === 'number') {
          for (let i = 0; i < children.length; i++) mixNumber(children[i] as number);
        } else open.set(value, stack.push([value, children, 0]));
        objects++;
      }
    } catch {
      mixText('throws!');
    }
  }
  const digest = Array.from(hashes, (hash) => (hash >>> 0).toString(16).padStart(8, '0')).join('');
  return fractions ? { digest, sum: sum[0], fractions } : { digest };
}

/** What an object holds, in an order that does not depend on how it was built. A record's keys and values alternate. */
export function childrenOf(value: object): [kind: string, children: ArrayLike<unknown>] {
  if (value instanceof DataView) return ['[', new Uint8Array(value.buffer, value.byteOffset, value.byteLength)];
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return ['[', value as ArrayLike<unknown>];
  if (value instanceof ArrayBuffer) return ['[', new Uint8Array(value)];
  if (value instanceof Set) return ['Set', [...value].sort(byKey)];
  if (value instanceof Map) return ['Map', [...value].sort(([a], [b]) => byKey(a, b))];
  if (value instanceof Date) return ['Date', [value.getTime()]];
  if (value instanceof RegExp || value instanceof Error || value instanceof URL) return ['Text', [String(value)]];
  const keys = Object.keys(value).sort();
  return ['{', keys.flatMap((key) => [key, (value as Record<string, unknown>)[key]])];
}

/** Orders primitive keys, so that the order of insertion does not matter. Objects keep theirs. */
function byKey(a: unknown, b: unknown): number {
  const [x, y] = [a, b].map((key) => (Object(key) === key ? '' : typeof key + String(key)));
  return x < y ? -1 : Number(x > y);
}
