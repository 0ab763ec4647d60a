import { describe, expect, it } from 'vitest';
import { ratioOf } from '../../../src/analysis/ratio.js';
import { toTable } from '../../../src/index.js';
import { marginOf } from '../../../src/stats/estimate.js';
import { seededRandom } from '../../random.js';
import { relativeError, simulate } from '../machine.js';

const RESTING_LOAD = 1.2;

/**
 * A machine with a probe. While `isShared`, the probe reads a quarter to three quarters higher, and `work` takes longer
 * by `delay`. `clock` is a factor on all times, the probe's too.
 */
function simulateCore({ isShared = (_ns) => false, load = () => RESTING_LOAD, clock = (_ns) => 1, ...settings } = {}) {
  const random = seededRandom(7).uniform;
  const machine = simulate(settings);
  const shares = () => isShared(machine.timeNs);
  machine.host.core = () => {
    machine.timeNs += 10e3;
    const factor = shares() ? 1.25 + random() / 2 : 0.995 + random() / 100;
    return { load: load(machine.timeNs) * factor, stepNs: 2 * clock(machine.timeNs) };
  };
  let sleptNs = 0;
  machine.host.cpu = () => ({ userNs: machine.timeNs - sleptNs, systemNs: 0 });
  const sleep = (ns) => {
    sleptNs += ns;
    machine.timeNs += ns;
  };
  const work = (ns, delay = 0.8) => machine.work(ns * clock(machine.timeNs) * (shares() ? 1 + delay : 1));
  return { machine, work, sleep };
}

/** Shared for this share of each period. */
const inBursts = (periodNs, share) => (ns) => (ns / periodNs) % 1 < share;

const holds = ({ wall }, ns) => wall.interval[0] <= ns && ns <= wall.interval[1];

describe('with a neighbour that comes and goes', () => {
  it.each([0.3, 0.8])('times are those of a core of their own, whatever it costs each (shared %d)', async (share) => {
    const { machine, work } = simulateCore({ isShared: inBursts(130e6, share) });
    const result = await machine.run({ cases: { parser: () => work(2e4, 1), chain: () => work(3e4, 0) } });
    const [parser, chain] = result.points;
    expect(relativeError(parser, 2e4)).toBeLessThan(0.01);
    expect(relativeError(chain, 3e4)).toBeLessThan(0.01);
    expect(parser.observedNs).toBeGreaterThan(2e4 * 1.1);
    expect(parser.sharedCore.handling).toBe('avoided');
    expect(Math.abs(parser.sharedCore.share - share)).toBeLessThan(0.15);
    expect(toTable(result).match(/may have shared/g)).toHaveLength(1);
  });

  it('also where a fine clock is dear to read, as it is in a cold process on a shared core', async () => {
    const { machine, work } = simulateCore({ isShared: inBursts(130e6, 0.5), stepNs: 10, readNs: 450 });
    const [point] = await machine.points({ fn: () => work(2e4) });
    expect(point.sharedCore.handling).toBe('avoided');
    expect(relativeError(point, 2e4)).toBeLessThan(0.01);
  });

  it('rare slow calls stay in', async () => {
    const { machine, work } = simulateCore({ isShared: inBursts(130e6, 0.5) });
    let calls = 0;
    const [point] = await machine.points({ fn: () => work(++calls % 200 ? 5e3 : 1005e3) });
    expect(relativeError(point, 1e4)).toBeLessThan(0.05);
  });

  it('so do calls that are as long as its visits', async () => {
    const random = seededRandom(3).uniform;
    const state = { isShared: false, untilNs: 0 };
    function isShared(ns) {
      while (ns > state.untilNs) {
        state.isShared = !state.isShared;
        state.untilNs -= 10e6 * Math.log(random());
      }
      return state.isShared;
    }
    const { machine, work } = simulateCore({ isShared });
    let calls = 0;
    const [point] = await machine.points({ fn: () => work(++calls % 1000 ? 1e4 : 1e7), maxTimeMs: 10_000 });
    expect(relativeError(point, 2e4)).toBeLessThan(0.15);
  });

  it('a time that is spent waiting is neither corrected nor doubted, and nor are its percentiles', async () => {
    const { machine, sleep } = simulateCore({ isShared: (ns) => ns > 20e6 });
    const [point] = await machine.points({ fn: () => sleep(5e6), latency: true });
    for (const ns of [point.latency.p50, ...point.wall.interval]) expect(ns / 5e6).toBeCloseTo(1, 1);
  });

  it('percentiles and CPU time agree with the time', async () => {
    const { machine, work } = simulateCore({ isShared: inBursts(130e6, 0.6) });
    const [point] = await machine.points({ fn: () => work(2e4), latency: true });
    for (const ns of [point.latency.p50, point.latency.p95, point.cpu.estimate]) expect(ns / 2e4).toBeCloseTo(1, 1);
  });

  it('it waits for one that stays for half a second', async () => {
    const { machine, work } = simulateCore({ isShared: (ns) => ns < 500e6 });
    const [point] = await machine.points({ fn: () => work(2e4) });
    expect(relativeError(point, 2e4)).toBeLessThan(0.01);
  });

  it('fixed mode reports what it observed', async () => {
    const { machine, work } = simulateCore({ isShared: () => true });
    const [point] = await machine.points({ fn: () => work(1e6), runs: 20 });
    expect(relativeError(point, 1.8e6)).toBeLessThan(0.01);
    expect(point.sharedCore).toBeUndefined();
  });

  it('a function that keeps threads of its own busy keeps all its time, and so does its rival', async () => {
    const { machine, work } = simulateCore({ isShared: inBursts(20e6, 0.5) });
    let otherNs = 0;
    function threads() {
      otherNs += 3e4;
      work(2e4);
    }
    const cases = { threads, alone: () => work(2.2e4) };
    const [point, rival] = await machine.points({ cases, host: { otherThreadsNs: () => otherNs } });
    expect([point, rival].map(({ sharedCore }) => sharedCore.handling)).toEqual(['included', 'included']);
    expect(rival.wall.estimate / point.wall.estimate).toBeCloseTo(1.1, 1);
    expect(point.wall.estimate).toBeGreaterThan(2.3e4);
  });
});

describe('no time is confident and wrong', () => {
  it('where the core is never at rest, and ratios stay usable', async () => {
    const { machine, work } = simulateCore({ isShared: () => true });
    const result = await machine.run({ cases: { a: () => work(2e4), b: () => work(4e4) } });
    const [a, b] = result.points;
    expect([holds(a, 2e4), holds(b, 4e4)]).toEqual([true, true]);
    expect(ratioOf(b.wall, a.wall).interval[0]).toBeGreaterThan(1.3);
    expect(toTable(result)).toMatch(/wider\s+interval/);
  });

  it('where a steady neighbour gives a sharp load, but the probe now and then reads well below it', async () => {
    const random = seededRandom(2).uniform;
    const load = (ns) => RESTING_LOAD * (inBursts(25e6, 0.08)(ns) ? 1.1 + random() * 0.3 : 1.6);
    const { machine, work } = simulateCore({ load });
    const [point] = await machine.points({ fn: () => work(3.6e4) });
    expect([point.sharedCore.handling, holds(point, 2e4)]).toEqual(['included', true]);
  });

  it.each([0, 0.5, 1])('where it was at rest only before the point, for code that is delayed by %d', async (delay) => {
    const { machine, work } = simulateCore({ isShared: (ns) => ns > 400e6 });
    const fn = ({ isLate }) => work(2e4, isLate ? delay : 0);
    const setup = (params) => {
      if (params.isLate) machine.timeNs += 400e6;
      return params;
    };
    const [, late] = await machine.points({ params: { isLate: [false, true] }, setup, fn, interleave: false });
    expect(late.sharedCore.handling).toBe('corrected');
    expect(holds(late, 2e4)).toBe(true);
  });

  it('on cores of two kinds, where it is that of the wider', async () => {
    const isSmall = inBursts(100e6, 0.6);
    const { machine, work } = simulateCore({
      load: (ns) => (isSmall(ns) ? 1.7 : 1.2),
      clock: (ns) => (isSmall(ns) ? 1.3 : 1),
    });
    const [point] = await machine.points({ fn: () => work(2e4) });
    expect(relativeError(point, 2e4)).toBeLessThan(0.01);
  });

  it('on a clock whose speed moves, which widens the times and not their ratio', async () => {
    const { machine, work } = simulateCore({ clock: (ns) => 1 + 0.1 * Math.sin(ns / 30e6) });
    const [a, b] = await machine.points({ cases: { a: () => work(2e4), b: () => work(2.1e4) } });
    expect(marginOf(a.wall)).toBeGreaterThan(0.1);
    expect(ratioOf(b.wall, a.wall).interval[0]).toBeGreaterThan(1.03);
  });
});

describe('figures stay as they are', () => {
  const measure = async (machine, host) => (await machine.points({ fn: () => machine.work(2e4), host }))[0];

  it('with no neighbour', async () => {
    const [probed, plain] = [await measure(simulateCore().machine), await measure(simulate())];
    expect(probed.wall.estimate / plain.wall.estimate).toBeCloseTo(1, 3);
    expect(marginOf(probed.wall)).toBeCloseTo(marginOf(plain.wall), 3);
    expect(probed.sharedCore).toEqual({ share: 0, handling: 'avoided' });
  });

  it('where the probe gives no load', async () => {
    const point = await measure(simulateCore({ load: () => Number.NaN }).machine);
    expect([point.sharedCore, marginOf(point.wall) < 0.01]).toEqual([undefined, true]);
  });

  it('on a clock that is too coarse for the probe', async () => {
    const probed = await measure(simulateCore({ stepNs: 5e3, isShared: () => true }).machine, { cpu: null });
    expect(probed).toEqual(await measure(simulate({ stepNs: 5e3 })));
  });
});

it('a heap that is still growing is warm-up, unless it grows for ever', async () => {
  for (const [growingNs, wantedNs] of [
    [300e6, 2e4],
    [Number.POSITIVE_INFINITY, 4e4],
  ]) {
    const machine = simulate();
    const peakBytes = () => 1e8 + Math.min(machine.timeNs, growingNs) / 5;
    const fn = () => machine.work(machine.timeNs < growingNs ? 4e4 : 2e4);
    const [point] = await machine.points({ fn, host: { peakBytes } });
    expect(relativeError(point, wantedNs)).toBeLessThan(0.01);
    expect(point.warnings).toEqual([]);
  }
});

it('a loose precision does not wait for seconds on a core that stays shared', async () => {
  const { machine, work } = simulateCore({ isShared: () => true });
  const [point] = await machine.points({ fn: () => work(2e4), precision: 0.5, maxTimeMs: 20_000 });
  expect([point.sharedCore.handling, holds(point, 2e4)]).toEqual(['included', true]);
  expect(machine.timeNs).toBeLessThan(1e9);
});
