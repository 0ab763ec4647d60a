import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { axisOver, callsForLog, shortNumber, ticksOf, trimZeros } from '../../../../src/report/html/model/axis.js';

describe('an axis', () => {
  it.each([[[10, 100, 1000]], [[1, 2, 4, 8]], [[0, 1, 10, 100, 1000]]])('is logarithmic for %j', (values) => {
    expect(callsForLog(values)).toBe(true);
  });

  it.each([[[1, 25, 50, 75, 100]], [[2, 3, 5]], [[-1, 10, 100, 1000]], [[0, 0]], [[]]])(
    'is linear for %j',
    (values) => {
      expect(callsForLog(values)).toBe(false);
    },
  );

  it('keeps a place for zero among logarithmic values', () => {
    const axis = axisOver([0, 64, 6400, 640_000], true);
    expect(axis).toEqual({ type: 'symlog', domain: [0, 640_000], constant: 10 });
    expect(ticksOf(axis, 6)).toEqual([0, 100, 1000, 10_000, 100_000]);
  });

  it('has a few distinct ticks inside its domain, whatever the values', () => {
    const value = fc.oneof(fc.constant(0), fc.double({ min: 1e-12, max: 1e21, noNaN: true }), fc.integer());
    fc.assert(
      fc.property(fc.array(value), fc.boolean(), (values, log) => {
        const axis = axisOver(values, log);
        const [min, max] = axis.domain;
        const ticks = ticksOf(axis, 6);
        const slack = (max - min) * 1e-6;
        expect(max).toBeGreaterThan(min);
        expect(ticks.length).toBeLessThanOrEqual(10);
        expect(new Set(ticks).size).toBe(ticks.length);
        expect(ticks.filter((tick) => !(tick >= min - slack && tick <= max + slack))).toEqual([]);
      }),
      { seed: 1, numRuns: 3000 },
    );
  });

  it('drops padding zeros from labels and no others', () => {
    const labels = ['1.00 ms', '1.50 ms', '100 ns', '10.0 kB', '0.00 ns', '1.05 s'];
    expect(labels.map(trimZeros)).toEqual(['1 ms', '1.5 ms', '100 ns', '10 kB', '0', '1.05 s']);
  });

  it('shortens only those values of a parameter that are round', () => {
    expect([0, 0.25, 1024, 10_000, 2_500_000, -3000].map(shortNumber)).toEqual([
      '0',
      '0.25',
      '1024',
      '10k',
      '2.5M',
      '-3k',
    ]);
  });
});
