import { describe, expect, it } from 'vitest';
import { toTable } from '../../../src/index.js';
import { seededRandom } from '../../random.js';
import { codes, relativeError, simulate } from '../machine.js';

/**
 * A library whose compiler needs `compileNs` of the function's running to finish, on threads of its own. Its cost
 * falls in a few steps with long flats between them, so that timing alone would take it for steady.
 */
function library(machine, compileNs, warmNs = 2e5) {
  let ranNs = 0;
  return {
    otherThreadsNs: () => Math.min(ranNs, compileNs),
    call(scale = 1) {
      const progress = ranNs / compileNs;
      const ns = scale * warmNs * (progress < 0.02 ? 30 : progress < 0.5 ? 4 : progress < 1 ? 1.5 : 1);
      ranNs += ns;
      machine.work(ns);
    },
  };
}

describe('warm-up', () => {
  it('takes a tight loop milliseconds', async () => {
    const machine = simulate();
    let calls = 0;
    const [point] = await machine.points({ fn: () => machine.work(++calls < 100 ? 2e4 : 1e3), precision: 0.2 });
    expect(relativeError(point, 1e3)).toBeLessThan(0.01);
    expect(machine.timeNs).toBeLessThan(50e6);
  });

  it.each([100e6, 500e6, 1200e6])('lasts as long as the compiler does: %i ns', async (compileNs) => {
    const machine = simulate();
    const { call, otherThreadsNs } = library(machine, compileNs);
    const [point] = await machine.points({ fn: () => call(), precision: 0.2, host: { otherThreadsNs } });
    expect([relativeError(point, 2e5) < 0.01, codes(point)]).toEqual([true, []]);
    expect(machine.timeNs).toBeLessThan(1.25 * compileNs + 150e6);
  });

  it('is shared by the points of one function', async () => {
    const machine = simulate();
    const { call, otherThreadsNs } = library(machine, 600e6);
    const params = { n: [1, 2, 3, 4, 5, 6, 7, 8] };
    const points = await machine.points({ params, fn: ({ n }) => call(n), precision: 0.2, host: { otherThreadsNs } });
    for (const point of points) expect(relativeError(point, 2e5 * point.params.n)).toBeLessThan(0.01);
    expect(machine.timeNs).toBeLessThan((8 * 600e6) / 2);
  });

  it('that the time cap cuts short is warned of', async () => {
    const machine = simulate();
    const { call, otherThreadsNs } = library(machine, 900e6);
    const [point] = await machine.points({ fn: () => call(), maxTimeMs: 100, host: { otherThreadsNs } });
    expect(point.warnings).toContainEqual({ code: 'cold', message: expect.stringContaining('raise maxTimeMs') });
  });

  it.each([
    [2000, (timeNs) => Math.max(5e5 - (4e5 * timeNs) / 3e9, 1e5)],
    [200, (timeNs) => 1e5 * (1 + 9 * Math.exp(-timeNs / 150e6))],
  ])('that outlasts %i ms is warned of where no thread shows it', async (maxTimeMs, costAt) => {
    const machine = simulate();
    const [point] = await machine.points({ fn: () => machine.work(costAt(machine.timeNs)), maxTimeMs });
    expect(codes(point)).toContain('cold');
  });

  it('ends for a function that keeps threads of its own busy', async () => {
    const machine = simulate();
    let calls = 0;
    const fn = () => machine.work(++calls === 1 ? 50e6 : 1e5);
    const [point] = await machine.points({ fn, host: { otherThreadsNs: () => machine.timeNs } });
    expect([relativeError(point, 1e5) < 0.01, codes(point).includes('cold')]).toEqual([true, false]);
  });

  it.each([1, 2, 3, 4, 5])('is not seen in a machine that wanders, which gets one note (seed %i)', async (seed) => {
    const { uniform } = seededRandom(seed);
    const paces = Array.from({ length: 100 }, () => 1 + 0.6 * uniform());
    const { work, run } = simulate({ pace: (timeNs) => paces[Math.floor(timeNs / 1e8) % 100] });
    const result = await run({ cases: { a: () => work(1e5), b: () => work(3e5) }, seed });
    const [a, b] = result.points;
    expect(b.wall.estimate / a.wall.estimate).toBeCloseTo(3, 1);
    expect(result.points.flatMap(codes)).toEqual([]);
  });

  it('leaves one note for a run in which the machine changed speed', async () => {
    const { work, run } = simulate({ pace: (timeNs) => (Math.floor(timeNs / 7e7) % 2 ? 1.5 : 1) });
    const result = await run({ cases: { a: () => work(1e5), b: () => work(2e5), c: () => work(1e5) } });
    expect(toTable(result).match(/machine changed speed/g)).toHaveLength(1);
    expect(result.points.flatMap(codes)).toEqual([]);
  });
});

describe('a slow first call', () => {
  it.each([1.1e9, 5e9, 50e9])('of %i ns is recorded, and is not the time', async (firstNs) => {
    const { work, points } = simulate();
    let calls = 0;
    const [point] = await points({ fn: () => work(++calls === 1 ? firstNs : 500) });
    expect(point.firstCallNs / firstNs).toBeCloseTo(1, 6);
    expect([relativeError(point, 500) < 0.01, codes(point)]).toEqual([true, []]);
  });

  it('is followed by every call that warmup asks for, whatever the cap', async () => {
    const { work, points } = simulate();
    let calls = 0;
    const [point] = await points({ fn: () => work(++calls <= 5 ? 1e9 : 500), warmup: 5, maxTimeMs: 100 });
    expect([Math.round(point.firstCallNs / 1e6), relativeError(point, 500) < 0.01]).toEqual([1000, true]);
  });

  it('is recorded in fixed mode too', async () => {
    const { work, points } = simulate();
    let calls = 0;
    const [point] = await points({ fn: () => work(++calls === 1 ? 1e9 : 1e6), warmup: 1, runs: 2 });
    expect([point.firstCallNs, point.wall.estimate]).toEqual([expect.closeTo(1e9, -3), expect.closeTo(1e6, -3)]);
  });
});
