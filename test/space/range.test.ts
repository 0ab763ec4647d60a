import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { arange, linspace, logrange, logspace, range } from '../../src/index.js';
import { core } from '../../src/wasm/core.js';

const seeded = { seed: 2, numRuns: 500 };
const decimal = (whole, places) => Number(`${whole}e${-places}`);

describe('range and arange', () => {
  it('include and leave out the end', () => {
    expect(range(0, 10)).toHaveLength(11);
    expect(range(0, 0.3, 0.1).toArray()).toEqual([0, 0.1, 0.2, 0.3]);
    expect(range(3, 1, -1).toArray()).toEqual([3, 2, 1]);
    expect(range(5, 5, -1).toArray()).toEqual([5]);
    expect(arange(3).toArray()).toEqual([0, 1, 2]);
    expect(arange(1, 1.3, 0.1).toArray()).toEqual([1, 1.1, 1.2]);
    expect(arange(5, 0).toArray()).toEqual([]);
    expect(arange(0).toArray()).toEqual([]);
  });

  it('give the decimals that whole-number arithmetic gives', () => {
    const steps = fc.integer({ min: -999, max: 999 }).filter(Boolean);
    const args = [fc.integer({ min: -1e9, max: 1e9 }), steps, fc.nat(60), fc.nat(998), fc.nat(12)];
    const property = fc.property(...args, (first, stride, count, extra, places) => {
      const past = Math.sign(stride) * (extra % Math.abs(stride));
      const bounds = [first, first + count * stride + past, stride].map((whole) => decimal(whole, places));
      const expected = Array.from({ length: count + 1 }, (_, i) => decimal(first + i * stride, places) + 0);
      expect(range(...bounds).toArray()).toEqual(expected);
      expect(arange(...bounds).toArray()).toEqual(past === 0 ? expected.slice(0, -1) : expected);
    });
    fc.assert(property, seeded);
  });

  it('reach an end that was computed', () => {
    expect(range(0, 0.7 * 3, 0.7).toArray()).toEqual([0, 0.7, 1.4, 2.1]);
    expect(range(0, 1, 1 / 3).toArray()).toEqual([0, 1 / 3, 2 / 3, 1]);
    expect(range(0, 2 * Math.PI, Math.PI / 50)).toHaveLength(101);
    expect(arange(0, 1, 1 / 49)).toHaveLength(49);
  });

  it('index a range of 2^53 - 1 values', () => {
    const all = arange(Number.MAX_SAFE_INTEGER);
    expect(all).toHaveLength(Number.MAX_SAFE_INTEGER);
    expect(all.at(-2)).toBe(Number.MAX_SAFE_INTEGER - 2);
    expect(() => all.toArray()).toThrow(/too many values for an array/);
  });

  it('span the whole range of numbers', () => {
    expect(range(-1e308, 1e308, 1e308).toArray()).toEqual([-1e308, 0, 1e308]);
    expect(linspace(-1e308, 1e308, 3).toArray()).toEqual([-1e308, 0, 1e308]);
  });
});

describe('linspace', () => {
  it('gives decimals, and both ends exactly', () => {
    expect(linspace(0, 1, 11).toArray()).toEqual([0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1]);
    expect(linspace(0, 1)).toHaveLength(50);
    expect(linspace(3, 9, 1).toArray()).toEqual([3]);
    expect(linspace(3, 9, 0).toArray()).toEqual([]);
  });

  it('agrees with plain arithmetic on any bounds', () => {
    const bound = fc.double({ min: -1e12, max: 1e12, noNaN: true });
    const property = fc.property(bound, bound, fc.integer({ min: 2, max: 40 }), (start, stop, count) => {
      const values = linspace(start, stop, count).toArray();
      expect([values[0], values.at(-1)]).toEqual([start + 0, stop + 0]);
      const tolerance = (Math.abs(start) + Math.abs(stop)) * 1e-15 + 1e-320;
      for (const [i, value] of values.entries()) {
        expect(Math.abs(value - (start + ((stop - start) * i) / (count - 1)))).toBeLessThanOrEqual(tolerance);
      }
    });
    fc.assert(property, seeded);
  });
});

describe('logspace and logrange', () => {
  it('give every whole power of ten and of two exactly', () => {
    const exponents = range(-290, 300).toArray();
    expect(logspace(-290, 300, exponents.length).toArray()).toEqual(exponents.map((e) => Number(`1e${e}`)));
    expect(logrange(4).toArray()).toEqual([1, 2, 4, 8]);
    expect(logrange(-1074, 1024).toArray()).toEqual(
      arange(-1074, 1024)
        .toArray()
        .map((e) => 2 ** e),
    );
    expect(logrange(1, 4, 1, 1.1).toArray()).toEqual([1.1, 1.21, 1.331]);
    expect(logspace(308, 308, 1).toArray()).toEqual([1e308]);
  });

  it('agree with Math.pow on fractional exponents', () => {
    expect(logspace(0, 1, 3).at(1)).toBe(Math.sqrt(10));
    expect(logspace(0, 1, 3, 16).at(1)).toBe(4);
    const exponent = fc.double({ min: -30, max: 30, noNaN: true });
    const property = fc.property(exponent, fc.integer({ min: 1, max: 8000 }), (e, eighths) => {
      expect(Math.abs(logspace(e, e, 1, eighths / 8).at(0) / (eighths / 8) ** e - 1)).toBeLessThan(1e-15);
    });
    fc.assert(property, seeded);
  });
});

describe('a Range', () => {
  it('is immutable, and can be iterated again and by several at once', () => {
    const values = arange(10_000);
    expect(Object.isFrozen(values)).toBe(true);
    const other = range(-1, -20_000, -1)[Symbol.iterator]();
    expect(Array.from(values, (value) => value + other.next().value)).toEqual(Array(10_000).fill(-1));
    expect([...values]).toEqual(Array.from({ length: 10_000 }, (_, i) => i));
  });

  it('leaves nothing in Wasm memory when iterators are dropped', () => {
    const start = () => arange(1e6)[Symbol.iterator]().next();
    start();
    const before = core().exports.memory.buffer.byteLength;
    for (let i = 0; i < 5000; i++) start();
    expect(core().exports.memory.buffer.byteLength).toBe(before);
  });

  it.each([
    [() => range(0, 10, 0), 'step must not be 0 in range(0, 10, 0)'],
    [() => range(0, 10, -1), 'step points away'],
    [() => range(0, Number.POSITIVE_INFINITY), 'end must be a finite number'],
    [() => range('1', 2), 'start must be a finite number'],
    [() => arange(Number.NaN), 'stop must be a finite number'],
    [() => range(0, 1, 1e-300), 'step is too small'],
    [() => linspace(0, 1, 2.5), 'count must be a whole number'],
    [() => logspace(0, 1, 2, -2), 'base must be above 0'],
    [() => logspace(0, 400), 'overflow'],
    [() => arange(3).at(3), 'index must be'],
  ])('names the wrong argument of %s', (call, message) => {
    expect(call).toThrow(RangeError);
    expect(call).toThrow(message);
  });
});
