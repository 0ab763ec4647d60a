import { expect, it } from 'vitest';
import { encodeOutput, sameOutput } from '../../src/result/output.js';

const stored = (value) => JSON.parse(JSON.stringify(encodeOutput(value)));
const same = (a, b) => sameOutput(stored(a), stored(b));
const many = (value) => Array.from({ length: 100_000 }, (_, i) => value(i));
const cycle = (name) => {
  const node = { name };
  node.self = [node];
  return node;
};

it('copies small JSON values as they are', () => {
  const value = { a: [1, 'two', null, true], b: { c: 0.5 } };
  expect(encodeOutput(value)).toEqual(value);
  expect(encodeOutput(value).a).not.toBe(value.a);
});

it('turns anything else into a small object that JSON holds', () => {
  const revoked = Proxy.revocable({}, {});
  revoked.revoke();
  const getter = Object.defineProperty({}, 'x', { enumerable: true, get: () => JSON.parse('{') });
  const list = many(() => 0).reduce((next) => ({ next }), null);
  const graph = Array.from({ length: 30 }, () => []);
  for (const node of graph) node.push(...graph);
  const values = [Number.NaN, Number.POSITIVE_INFINITY, -0, 1n, undefined, Symbol('s'), () => {}, new Map([[1, 2]])];
  values.push(cycle('a'), getter, revoked.proxy, list, graph, new Uint8Array(1e8), 'x'.repeat(1e6), { $type: 'mine' }, [
    undefined,
  ]);
  for (const value of values) {
    const encoded = encodeOutput(value);
    expect(encoded).toMatchObject({ $type: expect.any(String), digest: expect.stringMatching(/^[0-9a-f]{16}$/) });
    expect(JSON.parse(JSON.stringify(encoded))).toEqual(encoded);
    expect(JSON.stringify(encoded).length).toBeLessThan(250);
  }
});

it('sees no difference in rounding, key order or the kind of array', () => {
  expect(same(0.1 + 0.2, 0.3)).toBe(true);
  expect(same(3, 3.0000000000000004)).toBe(true);
  expect(same(0, -0)).toBe(true);
  expect(same({ a: 1, b: 2 }, { b: 2, a: 1 })).toBe(true);
  expect(same([1, 2.5], Float64Array.of(1, 2.5))).toBe(true);
  expect(same(new Set([1, 2]), new Set([2, 1]))).toBe(true);
  expect(
    same(
      many((i) => i / 10),
      Float64Array.from(many((i) => i * 0.1)),
    ),
  ).toBe(true);
  expect(same(cycle('a'), cycle('a'))).toBe(true);
  const shared = [1];
  expect(same([shared, shared], [[1], [1]])).toBe(true);
});

it('sees every other difference', () => {
  const pairs = [
    [1, 2],
    [1, '1'],
    [1, 1n],
    [0.5, 0.5001],
    [1e-9, 2e-9],
    [2 ** 40, 2 ** 40 + 1],
    [null, undefined],
    [true, 'true'],
    [Number.NaN, 0],
    [
      [0.5, 1.5],
      [1.5, 0.5],
    ],
    [[[1], 2], [[1, 2]]],
    [new Map([[1, 2]]), new Map([[1, 3]])],
    [new Date(1), new Date(2)],
    [cycle('a'), cycle('b')],
    [many((i) => i), many((i) => (i === 5000 ? 0 : i))],
    [many((i) => i + 0.5), many((i) => (i === 50 ? 50.501 : i + 0.5))],
  ];
  expect(pairs.flatMap(([a, b], i) => (same(a, b) ? [i] : []))).toEqual([]);
});
