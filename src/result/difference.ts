/** Says where two outputs part, in words: `[3].html: "<hr>" against "<hr />"`. */
import type { Sketch } from './sketch.js';

/** Undefined stands for a key or an element that one side lacks. */
type Side = Sketch | undefined;
type Container = Extract<Sketch, unknown[]>;

/** Of two long texts, this many characters are shown before the first that differs, and twice as many from it on. */
const CONTEXT_CHARACTERS = 20;

/** Numbers closer than this, relatively, differ by rounding alone. */
const ROUNDING = 1e-9;

const KINDS: Record<string, string> = { '[': 'an array', '{': 'an object', Text: 'an Error, RegExp or URL' };

const childrenOf = (sketch: Container) => sketch.slice(2) as Sketch[];

/** A record's values by key. One that the cut took has an entry only if its key was kept, and no value. */
function fieldsOf(sketch: Container): Map<string, Side> {
  const children = childrenOf(sketch);
  return new Map(children.flatMap((key, i) => (i % 2 ? [] : [[key as string, children[i + 1]]])));
}

function kindOf(sketch: Side): string {
  if (!Array.isArray(sketch)) return sketch === undefined ? 'nothing' : sketch === null ? 'null' : `a ${typeof sketch}`;
  const [kind, , text] = sketch;
  if (kind !== '!') return KINDS[kind] ?? `a ${kind}`;
  return /^(NaN|-?Infinity)$/.test(text as string)
    ? 'a number'
    : /^-?\d+n$/.test(text as string)
      ? 'a bigint'
      : `${text}`;
}

function show(sketch: Side, from = 0): string {
  if (Array.isArray(sketch)) return sketch[0] === '!' ? `${sketch[2]}` : kindOf(sketch);
  if (typeof sketch !== 'string') return String(sketch ?? kindOf(sketch));
  const to = from + 3 * CONTEXT_CHARACTERS;
  return `${from > 0 ? '…' : ''}${JSON.stringify(sketch.slice(from, to))}${to < sketch.length ? '…' : ''}`;
}

function against(path: string, a: Side, b: Side): string {
  let at = 0;
  if (typeof a === 'string' && typeof b === 'string') while (at < a.length && a[at] === b[at]) at++;
  const from = at > 2 * CONTEXT_CHARACTERS ? at - CONTEXT_CHARACTERS : 0;
  const place = [path, from > 0 && `character ${at}`].filter(Boolean).join(', ');
  return `${place && `${place}: `}${show(a, from)} against ${show(b, from)}`;
}

function withinRecords(a: Container, b: Container, path: string): string | null {
  const [left, right] = [a, b].map(fieldsOf);
  for (const key of [...new Set([...left.keys(), ...right.keys()])].sort()) {
    const step = /^[a-z_$][\w$]*$/i.test(key) ? `.${key}` : `[${show(key)}]`;
    const found = firstDifference(left.get(key), right.get(key), path + step);
    if (found) return found;
  }
  return null;
}

function withinLists(a: Container, b: Container, path: string): string | null {
  const [left, right] = [a, b].map(childrenOf);
  for (let i = 0; i < Math.max(left.length, right.length); i++) {
    const [x, y] = [left[i], right[i]];
    const isEntry = a[0] === 'Map' && Array.isArray(x) && Array.isArray(y) && !firstDifference(x[2], y[2]);
    const step = a[0] === '[' ? `[${i}]` : a[0] === 'Map' || a[0] === 'Set' ? `<item ${i}>` : '';
    const found = isEntry
      ? firstDifference(x[3], y[3], `${path}.get(${show(x[2])})`)
      : firstDifference(x, y, path + step);
    if (found) return found;
  }
  return a[1] === b[1] ? null : `${path}.length: ${a[1]} against ${b[1]}`;
}

/** The first place where two sketches differ by more than rounding, with both values; null where there is none. */
export function firstDifference(a: Side, b: Side, path = ''): string | null {
  if (a === b) return null;
  if (typeof a === 'number' && typeof b === 'number' && Math.abs(a - b) <= ROUNDING * (Math.abs(a) + 1e-5)) return null;
  if (!Array.isArray(a) || !Array.isArray(b) || a[0] !== b[0]) return against(path, a, b);
  if (a[0] === '!') return a[2] === b[2] ? null : against(path, a, b);
  return (a[0] === '{' ? withinRecords : withinLists)(a, b, path);
}

/**
 * How two outputs differ in kind, so that comparing their values is pointless; null where they are of one shape.
 * Records differ so where most of their keys do, and lists where their first elements do.
 */
export function shapeDifference(a: Side, b: Side): [string, string] | null {
  if (kindOf(a) !== kindOf(b)) return [kindOf(a), kindOf(b)];
  if (!Array.isArray(a) || !Array.isArray(b)) return null;
  if (a[0] === '[' && a.length > 2 && b.length > 2) {
    const inner = shapeDifference(a[2], b[2]);
    // A hole or a null at the start is likelier a wrong value than another design.
    if (!inner || inner.some((kind) => kind === 'null' || kind === 'undefined')) return null;
    return [`an array that starts with ${inner[0]}`, `an array that starts with ${inner[1]}`];
  }
  if (a[0] !== '{') return null;
  const [left, right] = [a, b].map((record) => [...fieldsOf(record).keys()]);
  const all = new Set([...left, ...right]).size;
  // Where one has only the other's keys, fields or entries are missing, and the first of them says more.
  const shared = left.length + right.length - all;
  if (shared >= all / 2 || shared === Math.min(left.length, right.length)) return null;
  const listed = (keys: string[]) =>
    `{ ${keys
      .slice(0, 4)
      .map((key) => key.slice(0, CONTEXT_CHARACTERS))
      .join(', ')}${keys.length > 4 ? ', …' : ''} }`;
  return [listed(left), listed(right)];
}
