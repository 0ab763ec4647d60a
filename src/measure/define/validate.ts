import type { Axis } from '../../space/grid.js';
import { sourceOf } from '../../space/range.js';
import type { Definition } from './definition.js';
import { nearest } from './nearest.js';

type Rule = [expected: string, holds: (value: unknown) => boolean];

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const isWhole = (value: unknown): value is number => Number.isSafeInteger(value);
const isPositive = (value: unknown): value is number => typeof value === 'number' && value > 0;

const FUNCTION: Rule = ['a function', (value) => typeof value === 'function'];
const BOOLEAN: Rule = ['true or false', (value) => typeof value === 'boolean'];
const OBJECT: Rule = ['an object', isRecord];
const AXIS: Rule = ['a Range or an array', (value) => Array.isArray(value) || !!sourceOf(value)];
const COUNT: Rule = ['a whole number of 1 or more', (value) => isWhole(value) && value > 0];

const RULES: Record<string, Rule> = {
  name: ['a string', (value) => typeof value === 'string'],
  params: OBJECT,
  where: FUNCTION,
  fn: FUNCTION,
  cases: OBJECT,
  setup: FUNCTION,
  setupEach: FUNCTION,
  teardown: FUNCTION,
  metrics: FUNCTION,
  check: FUNCTION,
  work: FUNCTION,
  agree: ['true, false or a function', (value) => typeof value === 'boolean' || typeof value === 'function'],
  baseline: ['the name of a case', (value) => typeof value === 'string'],
  rank: BOOLEAN,
  latency: BOOLEAN,
  concurrency: AXIS,
  firstCall: BOOLEAN,
  precision: ['a fraction between 0 and 1', (value) => isPositive(value) && value < 1],
  maxTimeMs: ['a finite number above 0', (value) => isPositive(value) && Number.isFinite(value)],
  runs: COUNT,
  warmup: ['a whole number of 0 or more', (value) => isWhole(value) && value >= 0],
  timeoutMs: ['a number above 0', isPositive],
  cpu: BOOLEAN,
  memory: BOOLEAN,
  outputs: BOOLEAN,
  interleave: BOOLEAN,
  seed: ['a whole number', isWhole],
  signal: ['an AbortSignal', (value) => isRecord(value) && 'aborted' in value],
  onProgress: FUNCTION,
  onPoint: FUNCTION,
  host: OBJECT,
};

function expect(key: string, value: unknown, [expected, holds]: Rule): void {
  if (holds(value)) return;
  const kind = Array.isArray(value) ? 'an array' : typeof value === 'function' ? 'a function' : 'an object';
  const shown = Object(value) === value ? kind : typeof value === 'string' ? JSON.stringify(value) : String(value);
  throw new TypeError(`${key} must be ${expected}, but is ${shown}`);
}

function checkKeys(record: object, known: string[], place: string, prefix = ''): void {
  for (const [key, value] of Object.entries(record)) {
    if (!known.includes(key)) {
      throw new TypeError(`unknown key "${key}" in ${place}: did you mean "${nearest(key, known)}"?`);
    }
    if (value !== undefined) expect(prefix + key, value, RULES[key]);
  }
}

function checkCase(key: string, value: unknown): void {
  if (typeof value === 'function') return;
  expect(key, value, ['a function, or an object with an fn', isRecord]);
  checkKeys(value as object, ['fn', 'where', 'setup', 'setupEach', 'teardown', 'work'], key, `${key}.`);
  expect(`${key}.fn`, (value as { fn?: unknown }).fn, FUNCTION);
}

/** Throws a `TypeError` that names the key, unless a definition's keys and settings are sound. */
export function validateDefinition(definition: unknown): void {
  expect('a definition', definition, OBJECT);
  checkKeys(definition as object, Object.keys(RULES), 'the definition');
  const { fn, cases, baseline, rank } = definition as Definition;
  if (!fn === !cases) throw new TypeError(`a definition needs either fn or cases, but has ${fn ? 'both' : 'neither'}`);
  const names = Object.keys(cases ?? { default: fn });
  if (names.length === 0) throw new TypeError('cases is empty: add a function');
  for (const [name, value] of Object.entries(cases ?? {})) checkCase(`cases.${name}`, value);
  if (baseline === undefined) return;
  if (!names.includes(baseline)) {
    throw new TypeError(`baseline "${baseline}" names no case: did you mean "${nearest(baseline, names)}"?`);
  }
  if (rank === false) throw new TypeError('baseline asks for ratios, and rank: false for none: leave one out');
}

/** Throws a `TypeError` for the first of some settings that is given, since `key` rules it out. */
export function refuseBeside(key: string, settings: Record<string, unknown>): void {
  for (const [name, value] of Object.entries(settings))
    if (value) throw new TypeError(`${key} does not go with ${name}: leave one out`);
}

/** Throws a `TypeError` unless the values are counts of calls, each another. */
export function validateConcurrency(axis: Axis): void {
  for (const value of axis) expect('concurrency', value, COUNT);
  validateAxis('concurrency', axis);
}

/** Throws a `TypeError` that names the parameter, unless its values can be swept. */
export function validateAxis(key: string, axis: unknown): void {
  expect(key, axis, AXIS);
  if ((axis as unknown[]).length === 0) throw new TypeError(`${key} is empty: give it a value`);
  if (!Array.isArray(axis)) return;
  const seen = new Set<unknown>();
  for (const [i, value] of axis.entries()) {
    expect(`${key}[${i}]`, value, [
      'a string, a finite number, a boolean or null (for anything else, use a label here and make the value in setup)',
      () => value === null || Number.isFinite(value) || ['string', 'boolean'].includes(typeof value),
    ]);
    if (seen.has(value)) throw new TypeError(`${key} has ${JSON.stringify(value)} twice: to repeat a point, set runs`);
    seen.add(value);
  }
}
