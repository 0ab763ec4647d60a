import { expect, it } from 'vitest';
import { firstDifference, shapeDifference } from '../../src/result/difference.js';
import { SKETCH_CHARACTERS, sketchOf } from '../../src/result/sketch.js';

/** As it reaches another process. */
const sent = (value: unknown) => JSON.parse(JSON.stringify(sketchOf(value)));

const page = 'x'.repeat(5000);
const loop: Record<string, unknown> = {};
loop.self = loop;

it.each<[unknown, unknown, string | null]>([
  [[1, 2, 3, { html: '<hr>' }], [1, 2, 3, { html: '<hr />' }], '[3].html: "<hr>" against "<hr />"'],
  [`${page}<hr>`, `${page}<br>`, `character 5001: …"${'x'.repeat(19)}<hr>" against …"${'x'.repeat(19)}<br>"`],
  [{ a: 1, 'b c': 2 }, { a: 1 }, '["b c"]: 2 against nothing'],
  [[1], [1, null], '[1]: nothing against null'],
  [new Map([['k', [1]]]), new Map([['k', [2]]]), '.get("k")[0]: 1 against 2'],
  [new Set([1, 2]), new Set([3, 1]), '<item 1>: 2 against 3'],
  [[Number.NaN, 1n], [Number.NaN, 2n], '[1]: 1n against 2n'],
  [{ at: undefined }, { at: [] }, '.at: undefined against an array'],
  [{ b: 0.1 + 0.2, a: Float64Array.of(1), c: loop }, { a: [1], b: 0.3, c: loop }, null],
])('finds the first difference %#', (a, b, expected) => {
  expect(firstDifference(sent(a), sent(b))).toBe(expected);
});

it('keeps only the start of a huge output, and takes the cut for no difference', () => {
  const list = Array.from({ length: 50_000 }, (_, id) => ({ id, name: `item ${id}` }));
  expect(JSON.stringify(sketchOf(list)).length).toBeLessThan(2 * SKETCH_CHARACTERS);
  expect(firstDifference(sent(list), sent(list.with(49_999, list[0])))).toBeNull();
  expect(firstDifference(sent(list), sent(list.slice(0, -1)))).toBe('.length: 50000 against 49999');
});

it.each<[unknown, unknown, string[] | null]>([
  ['<p>', { html: '<p>' }, ['a string', 'an object']],
  [
    { success: true, data: 1 },
    { success: true, output: 1, issues: [] },
    ['{ data, success }', '{ issues, output, success }'],
  ],
  [['a'], [{ a: 1 }], ['an array that starts with a string', 'an array that starts with an object']],
  [{ a: 1, b: 2, c: 3 }, { a: 2 }, null],
  [[], [1], null],
  [[undefined], [1], null],
  [Number.NaN, 1, null],
])('tells another shape from another value %#', (a, b, expected) => {
  expect(shapeDifference(sent(a), sent(b))).toEqual(expected);
});
