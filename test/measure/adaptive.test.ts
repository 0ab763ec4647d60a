import { describe, expect, it } from 'vitest';
import { benchmark, toTable } from '../../src/index.js';
import { createPlan } from '../../src/measure/define/plan.js';
import { seededRandom } from '../random.js';
import { codes, measureIn, relativeError, simulate } from './machine.js';

describe('the estimate', () => {
  it('is the cost of a call, from nanoseconds to a tenth of a second', async () => {
    const { work, points } = simulate();
    for (const point of await points({ params: { ns: [30, 1e3, 1e6, 1e8] }, fn: ({ ns }) => work(ns) })) {
      expect(relativeError(point, point.params.ns)).toBeLessThan(1e-3);
      expect(point.wall.interval[0]).toBeLessThanOrEqual(point.params.ns);
      expect(point.wall.interval[1]).toBeGreaterThanOrEqual(point.params.ns);
      expect(point.wall.samples.length).toBeLessThanOrEqual(128);
      expect(codes(point)).toEqual([]);
    }
  });

  it.each([7, 64, 1000])('includes a slow call that comes once in %i', async (period) => {
    const { work, points } = simulate();
    let calls = 0;
    const cases = { steady: () => work(4000), spiky: () => work(++calls % period ? 0 : 4000 * period) };
    for (const point of await points({ cases })) expect(relativeError(point, 4000)).toBeLessThan(0.02);
  });

  it.each([1, 2, 3, 4, 5, 6])('includes long pauses that are nearly all of the time (seed %i)', async (seed) => {
    const { work, points } = simulate();
    let calls = 0;
    // Growth that outlasts a young collection marks the first case as one to measure apart.
    const memory = { used: () => calls * 1e4, collect: () => calls * 1e4, watch: () => () => undefined };
    const period = 4000 + 500 * seed;
    const cases = { pausing: () => work(++calls % period ? 1000 : 40e6), steady: () => work(1e5) };
    const [point] = await points({ cases, seed, memory: false, host: { memory } });
    expect(relativeError(point, 1000 + 40e6 / period)).toBeLessThan(0.1);
    expect(point.wall.samples.length).toBeGreaterThan(10);
  });

  it.each([
    ["the compiler's bursts", 0.2, 1],
    ["the function's own threads", 2, 3],
  ])('has a CPU time that tells other threads apart: %s', async (_, share, expected) => {
    const machine = simulate();
    // As on Linux, another thread's time is booked in lumps.
    const lumpsNs = () => Math.floor(machine.timeNs / 4e6) * 4e6 * share;
    const cpu = () => ({ userNs: machine.timeNs + lumpsNs(), systemNs: 0, waits: 0, preemptions: 0 });
    const memory = { used: () => 0, collect: () => 0, watch: () => () => undefined };
    const [point] = await machine.points({ fn: () => machine.work(3e4), memory: false, host: { cpu, memory } });
    expect(point.cpu.estimate / point.wall.estimate).toBeCloseTo(expected, 1);
  });

  it('has no CPU time where threads that setupEach started work beside the calls', async () => {
    const machine = simulate();
    let besideNs = 0;
    const cpu = () => ({ userNs: machine.timeNs + besideNs, systemNs: 0 });
    function fn() {
      machine.work(1e5);
      besideNs += 5e4;
    }
    const { points, environments } = await machine.run({
      cases: { prepared: { setupEach: () => machine.work(1e6), fn }, parallel: fn },
      host: { cpu },
    });
    expect(points[0].cpu).toBeNull();
    expect(environments[0].missing.cpu).toContain('setupEach');
    expect(points[1].cpu.estimate / points[1].wall.estimate).toBeCloseTo(1.5, 1);
  });

  it('has a CPU time without the slow first reading of the clock after setupEach', async () => {
    const machine = simulate();
    let isCold = false;
    function cpu() {
      const userNs = machine.timeNs;
      machine.work(isCold ? 6000 : 1000);
      isCold = false;
      return { userNs, systemNs: 0 };
    }
    function setupEach() {
      machine.work(1e5);
      isCold = true;
    }
    const [point] = await machine.points({ setupEach, fn: () => machine.work(4000), host: { cpu } });
    expect(point.cpu.estimate / point.wall.estimate).toBeCloseTo(1, 1);
  });

  it('leaves out a long warm-up', async () => {
    const { work, points } = simulate();
    let calls = 0;
    const [point] = await points({ fn: () => work(++calls < 2000 ? 20_000 : 5000) });
    expect(relativeError(point, 5000)).toBeLessThan(0.01);
  });

  it('leaves out the time to refill a cache that another point emptied', async () => {
    const { work, points } = simulate();
    let misses = 1;
    const cases = {
      resident() {
        work(10_000 + 100_000 * misses);
        misses *= 0.8;
      },
      sweeping() {
        work(500_000);
        misses = 1;
      },
    };
    expect(relativeError((await points({ cases }))[0], 10_000)).toBeLessThan(0.03);
  });

  it('charges collections to the point whose objects survive them', async () => {
    const { work, points } = simulate();
    let filled = 0;
    let survivors = 0;
    // Every 500 calls a collection costs 20 us for each survivor made since the last.
    const allocate = (surviving) => () => {
      work(20_000);
      survivors += surviving;
      if (++filled % 500) return;
      work(20_000 * survivors);
      survivors = 0;
    };
    const [keeps, drops] = await points({ cases: { keeps: allocate(1), drops: allocate(0) } });
    expect(relativeError(keeps, 40_000)).toBeLessThan(0.05);
    expect(relativeError(drops, 20_000)).toBeLessThan(0.05);
  });

  it('leaves out time that other processes took, but not time that the function waits', async () => {
    const machine = simulate();
    const { uniform } = seededRandom(6);
    const usage = { userNs: 0, systemNs: 0, waits: 0, preemptions: 0 };
    const compute = () => {
      machine.work(50_000);
      usage.userNs += 50_000;
      if (uniform() > 0.02) return;
      machine.work(3e6);
      usage.preemptions++;
    };
    const sleep = () => {
      machine.work(50_000);
      usage.userNs += 1000;
      usage.waits++;
    };
    const [busy, idle] = await machine.points({ cases: { compute, sleep }, host: { cpu: () => ({ ...usage }) } });
    expect([busy.wall.estimate, idle.wall.estimate]).toEqual([expect.closeTo(50_000, -2), expect.closeTo(50_000, -2)]);
    expect([busy.cpu.estimate, idle.cpu.estimate]).toEqual([expect.closeTo(50_000, 3), expect.closeTo(1000, 3)]);
  });

  it('has an interval that holds the truth nine times in ten under noise', async () => {
    const { work, points } = simulate();
    const { normal } = seededRandom(7);
    const all = await points({
      params: { i: [...Array(200).keys()] },
      fn: () => work(2e5 * Math.exp(0.1 * normal() - 0.005)),
    });
    expect(all.filter(({ wall }) => wall.interval[0] <= 2e5 && 2e5 <= wall.interval[1]).length).toBeGreaterThanOrEqual(
      180,
    );
  });
});

describe('stopping', () => {
  it('comes early for a steady point, and at the cap with a warning for a noisy one', async () => {
    const { work, points } = simulate();
    const { uniform } = seededRandom(8);
    const [steady, noisy] = await points({
      cases: { steady: () => work(1e5), noisy: () => work(1e6 * uniform()) },
      precision: 0.005,
      maxTimeMs: 1000,
    });
    expect([codes(steady), codes(noisy)]).toEqual([[], ['imprecise']]);
    expect(steady.calls * 1e5).toBeLessThan(0.25e9);
    expect(noisy.calls * noisy.wall.estimate).toBeGreaterThan(0.6e9);
  });

  it.each([
    ['a 20 ms setupEach before a 10 ns body', 20e6, 10],
    ['a 2 s body', 0, 2e9],
    ['a 400 ms body', 0, 4e8],
  ])('keeps to maxTimeMs, give or take a call and after two at least, with %s', async (_, hookNs, bodyNs) => {
    const machine = simulate();
    const setupEach = () => [machine.work(hookNs)];
    const [point] = await machine.points({ setupEach, fn: () => machine.work(bodyNs), maxTimeMs: 1000 });
    expect(machine.timeNs).toBeLessThan(Math.max(1e9, bodyNs) * 1.01 + hookNs + bodyNs);
    expect(relativeError(point, bodyNs)).toBeLessThan(0.01);
  });

  it('says that a point which keeps slowing is unsteady', async () => {
    const { work, points } = simulate();
    let calls = 0;
    const [, growing] = await points({ cases: { flat: () => work(1e4), growing: () => work(1e4 + calls++) } });
    expect(codes(growing)).toEqual(['unsteady', 'imprecise']);
  });

  it('finishes points every ten seconds or so when none is ever precise', async () => {
    const machine = simulate();
    const { uniform } = seededRandom(9);
    const times = [0];
    const fn = () => machine.work(4e6 * uniform());
    await machine.run({
      params: { i: [...Array(40).keys()] },
      fn,
      precision: 1e-4,
      maxTimeMs: 1000,
      onPoint: () => times.push(machine.timeNs),
    });
    expect(times).toHaveLength(41);
    expect(Math.max(...times.slice(1).map((time, i) => time - times[i]))).toBeLessThan(10e9);
  });

  it('counts the work on unfinished points when it reports one', async () => {
    const machine = simulate();
    const { uniform } = seededRandom(9);
    const values = [...Array(20).keys()];
    const fn = () => machine.work(4e6 * uniform());
    const plan = createPlan({ params: { i: values }, fn, precision: 1e-4, maxTimeMs: 1000, host: machine.host });
    const seen = [];
    await measureIn([plan], (_, underway) => seen.push([(seen.length + 1 + underway) / 20, machine.timeNs]));
    for (const [share, timeNs] of seen) expect(share).toBeCloseTo(timeNs / machine.timeNs, 1);
  });

  it('finishes them as often for the user where four processes take turns', async () => {
    const machine = simulate();
    const { uniform } = seededRandom(9);
    const times = [0];
    const cases = Object.fromEntries([...'abcd'].map((name) => [name, () => machine.work(4e6 * uniform())]));
    const plan = createPlan({
      params: { i: [...Array(20).keys()] },
      cases,
      precision: 1e-4,
      maxTimeMs: 1000,
      host: machine.host,
    });
    await measureIn([plan, plan, plan, plan], () => times.push(machine.timeNs));
    expect(times).toHaveLength(21);
    expect(Math.max(...times.slice(1).map((time, i) => time - times[i]))).toBeLessThan(12e9);
  });
});

describe('clocks', () => {
  it.each([5e3, 1e5, 1e6, 1e8])('give a right figure or a warning in steps of %i ns', async (stepNs) => {
    const { work, run } = simulate({ stepNs, readNs: 100 });
    const result = await run({ params: { ns: [200, 7e4, 3e6] }, fn: ({ ns }) => work(ns) });
    expect(result.environments[0].clockResolutionNs).toBe(stepNs);
    for (const point of result.points) {
      expect(point.wall.min).toBeGreaterThan(0);
      expect(relativeError(point, point.params.ns)).toBeLessThan(stepNs < 1e8 ? 0.02 : 0.3);
      expect(codes(point).includes('coarse-clock')).toBe(stepNs === 1e8);
    }
  });

  it('give null and a warning for runs that they cannot see', async () => {
    const { work, run } = simulate({ stepNs: 1e8, readNs: 100 });
    const result = await run({ runs: 3, fn: () => work(1000) });
    expect([result.points[0].wall, codes(result.points[0])]).toEqual([null, ['coarse-clock']]);
    expect(toTable(result)).not.toMatch(/NaN|Infinity/);
  });

  it('may be moved by the function alone', async () => {
    const { work, points } = simulate({ readNs: 0 });
    const [point, free] = await points({ cases: { some: () => work(1500), none: () => {} }, maxTimeMs: 50 });
    expect([point.wall.estimate, free.wall]).toEqual([expect.closeTo(1500, 6), null]);
  });

  it('are refused when frozen, with the reason', async () => {
    await expect(benchmark({ fn: () => 1, host: { now: () => 5 } })).rejects.toThrow(/clock is frozen/);
  });

  it.each([1, 2, 3, 4, 5])('of a machine that slows steadily make no winner among equals (seed %i)', async (seed) => {
    const { work, points } = simulate({ pace: (timeNs) => 1 + timeNs / 5e8 });
    const cases = Object.fromEntries(['a', 'b', 'c', 'd', 'e'].map((name) => [name, () => work(20_000)]));
    const walls = (await points({ cases, seed })).map((point) => point.wall);
    expect(Math.max(...walls.map((wall) => wall.interval[0]))).toBeLessThan(
      Math.min(...walls.map((wall) => wall.interval[1])),
    );
  });
});

it('flags a function that costs no more than an empty one', async () => {
  const { work, points } = simulate();
  const [empty, real] = await points({ cases: { empty: () => work(0.5), real: () => work(30) }, maxTimeMs: 10 });
  expect([codes(empty).includes('optimized-away'), codes(real).includes('optimized-away')]).toEqual([true, false]);
});

it('does not shorten its batches for the time that other processes take between them', async () => {
  const machine = simulate();
  let readings = 0;
  function cpu() {
    if (++readings % 2 === 0) machine.work(2e5);
    return { userNs: machine.timeNs, systemNs: 0 };
  }
  const [point] = await machine.points({ fn: () => machine.work(50), host: { cpu } });
  expect(point.calls / point.wall.count).toBeGreaterThan(100);
  expect(codes(point)).toEqual([]);
});
