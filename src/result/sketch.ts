import { childrenOf } from './fingerprint.js';

/**
 * The start of a value as JSON, so that another process can say where it departs from a rival's. A container is its
 * kind, its count of children and the first of those; a primitive that JSON lacks has the kind `!` and its text.
 */
export type Sketch = string | number | boolean | null | [string, number, ...Sketch[]];

/** About this many characters are kept: a few milliseconds of work at most, and all of most pages. */
export const SKETCH_CHARACTERS = 250_000;

/** What a number counts for, and what any other value does besides its text: walking those takes longer. */
const NUMBER_CHARACTERS = 8;
const VALUE_CHARACTERS = 32;

/** Deeper than this no path is of use to a reader. */
const MOST_DEPTH = 100;

/** Sketches any value. Values that begin alike are cut at the same place, so a cut never looks like a difference. */
export function sketchOf(root: unknown): Sketch {
  let room = SKETCH_CHARACTERS;
  const open: unknown[] = [];
  const named = (text: string): Sketch => ['!', 1, text];
  function draw(value: unknown): Sketch {
    room -= typeof value === 'number' ? NUMBER_CHARACTERS : VALUE_CHARACTERS;
    if (typeof value === 'string') {
      const start = value.slice(0, Math.max(room, VALUE_CHARACTERS));
      room -= start.length;
      return start;
    }
    if (value === null || typeof value === 'boolean' || Number.isFinite(value)) return value as Sketch;
    if (typeof value === 'function') return named('a function');
    if (typeof value !== 'object') return named(String(value) + (typeof value === 'bigint' ? 'n' : ''));
    if (open.includes(value)) return named('a cycle');
    const depth = open.push(value);
    try {
      const [kind, children] = childrenOf(value);
      const sketch: Sketch = [kind, children.length];
      for (let i = 0; i < children.length && room > 0 && depth < MOST_DEPTH; i++) sketch.push(draw(children[i]));
      return sketch;
    } catch {
      return named('a value that throws when read');
    } finally {
      open.pop();
    }
  }
  return draw(root);
}
