import fc from 'fast-check';
import { expect, it } from 'vitest';
import { arange, logrange, mdrange, range } from '../../src/index.js';

const product = (axes) => axes.reduce((all, axis) => all.flatMap((head) => [...axis].map((v) => [...head, v])), [[]]);
const axis = fc.oneof(
  fc.array(fc.integer(), { maxLength: 7 }),
  fc.integer({ min: 1, max: 9 }).map((count) => range(0.1, count / 10, 0.1)),
  fc.integer({ min: 1, max: 9 }).map((count) => logrange(count)),
);

it('iterates, indexes and fills as nested loops do', () => {
  const property = fc.property(
    fc.array(axis, { minLength: 1, maxLength: 5 }),
    fc.nat(),
    fc.nat(9000),
    (axes, at, room) => {
      const grid = mdrange(...axes);
      const expected = product(axes);
      expect([grid.dimensions, grid.length]).toEqual([axes.length, expected.length]);
      expect(JSON.stringify([...grid])).toBe(JSON.stringify(expected));
      const first = at % (expected.length + 1);
      if (first < expected.length) expect(grid.at(first)).toEqual(expected[first]);
      const target = new Float64Array(room).fill(0.5);
      const written = expected.slice(first, first + Math.floor(room / axes.length));
      expect(grid.fill(target, first)).toBe(written.length);
      expect(target.join()).toBe([...written.flat(), ...Array(room - written.length * axes.length).fill(0.5)].join());
    },
  );
  fc.assert(property, { seed: 3, numRuns: 200 });
});

it('crosses chunks along a long last axis', () => {
  const axes = [[1, 2], arange(5003)];
  expect([...mdrange(...axes)]).toEqual(product(axes));
});

it('indexes close to 2^53 vectors, and refuses more', () => {
  const grid = mdrange(arange(6361), arange(69431), arange(20394401));
  expect(grid).toHaveLength(Number.MAX_SAFE_INTEGER);
  expect(grid.at(-2)).toEqual([6360, 69430, 20394399]);
  expect(() => mdrange(arange(2 ** 27), arange(2 ** 26))).toThrow(/too many vectors/);
});

it('keeps iterators and their vectors apart, and does not follow later changes to an axis', () => {
  const list = [1, 2];
  const grid = mdrange(list, arange(3000));
  list[0] = 9;
  const [a, b] = [grid[Symbol.iterator](), mdrange([7], arange(6000))[Symbol.iterator]()];
  const pairs = Array.from({ length: 6000 }, () => [a.next().value, b.next().value]);
  expect([pairs[0], pairs[5999]].flat(2)).toEqual([1, 0, 7, 0, 2, 2999, 7, 5999]);
  expect(a.next()).toEqual({ done: true, value: undefined });
});

it('names a wrong axis or position', () => {
  expect(() => mdrange()).toThrow(/at least one axis/);
  expect(() => mdrange([1], ['a'])).toThrow(/axis 1/);
  expect(() => mdrange([1]).fill(new Float64Array(1), 2)).toThrow(/first must be/);
});
