import { describe, expect, it } from 'vitest';
import { parseResult, toJSON } from '../../../src/index.js';
import { createPlan } from '../../../src/measure/define/plan.js';
import { joinRivals } from '../../../src/measure/point/join.js';
import { KEYS } from '../../../src/measure/point/wording.js';
import { measureIn, simulate } from '../machine.js';

/** 49 calls in 50 take `quickNs`, and one a hundred times as long. */
function spiky(machine, quickNs = 1000) {
  let calls = 0;
  return () => machine.work(++calls % 50 ? quickNs : 100 * quickNs);
}

const within = (value, share = 0.01) =>
  expect.toSatisfy((found) => Math.abs(found / value - 1) < share, `about ${value}`);

describe('fixed mode', () => {
  it.each([1000, 1001, 20_000])('describes all of %i single calls', async (runs) => {
    const machine = simulate({ readNs: 0 });
    const [point] = await machine.points({ runs, outputs: false, fn: spiky(machine) });
    expect(point.wall).toMatchObject({ count: runs, min: 1000, median: 1000, p75: 1000, p99: 1e5, max: 1e5 });
    expect(point.wall.sd).toEqual(within(99_000 * Math.sqrt(0.02 * 0.98)));
    expect(point.wall.samples.length).toBeLessThanOrEqual(1000);
    expect(point).not.toHaveProperty('latency');
  });

  it('gives latency from the same calls, and makes no others', async () => {
    const machine = simulate({ readNs: 0 });
    const [point] = await machine.points({ runs: 500, latency: true, fn: spiky(machine) });
    expect(point.latency).toEqual({ count: 500, p50: 1000, p90: 1000, p95: 1000, p99: 1e5, p999: 1e5, max: 1e5 });
    expect(machine.timeNs).toBe(490 * 1000 + 10 * 1e5);
  });
});

describe('latency in adaptive mode', () => {
  it.each([
    ['quick calls', 1000, (fn) => ({ fn })],
    ['slow calls', 50_000, (fn) => ({ fn })],
    ['async calls', 1000, (fn) => ({ fn: async () => fn(await 0) })],
    ['calls with a costly setupEach', 1000, (fn, machine) => ({ fn, setupEach: () => [machine.work(3000)] })],
  ])('finds the tail of %s, within the time allowed', async (_name, quickNs, define) => {
    const machine = simulate();
    const maxTimeMs = quickNs / 10;
    const result = await machine.run({ latency: true, maxTimeMs, ...define(spiky(machine, quickNs), machine) });
    const [{ latency, wall }] = result.points;
    expect(latency).toMatchObject({ p50: within(quickNs), p95: within(quickNs), p99: within(100 * quickNs) });
    expect(latency.count).toBeGreaterThan(1000);
    expect(wall.estimate).toEqual(within(2.98 * quickNs, 0.05));
    expect(machine.timeNs).toBeLessThan(1.05 * maxTimeMs * 1e6);
    expect(parseResult(toJSON(result))).toEqual(result);
  });

  it('has the samples of a function too slow for the pass', async () => {
    const machine = simulate();
    const [{ latency }] = await machine.points({ latency: true, maxTimeMs: 1000, fn: () => machine.work(6e8) });
    expect(latency.p50).toEqual(within(6e8));
  });

  it('is null, with the reason, where the clock is too coarse', async () => {
    const machine = simulate({ stepNs: 5000 });
    const result = await machine.run({ latency: true, maxTimeMs: 100, fn: () => machine.work(20_000) });
    expect(result.points[0]).toMatchObject({ latency: null, wall: { estimate: within(20_000) } });
    expect(result.environments[0].missing.latency).toMatch(/quicker than 500 µs/);
    expect(parseResult(toJSON(result)).points[0].latency).toBeNull();
  });
});

it.each([{ runs: 600 }, { maxTimeMs: 50 }])('joins the calls of several processes, with %j', async (settings) => {
  const row = [];
  for (const ns of [1000, 1000, 3000]) {
    const machine = simulate();
    const plan = createPlan({ ...settings, latency: true, host: machine.host, fn: () => machine.work(ns) });
    await measureIn([plan], ([measurement]) => void row.push(measurement));
  }
  const [{ point }] = joinRivals([row], KEYS);
  expect(point.latency).toMatchObject({ p50: within(1000), p99: within(3000) });
  expect(point.histogram.reduce((sum, [, calls]) => sum + calls, 0)).toBe(point.latency.count);
  if (settings.runs) expect(point.wall).toMatchObject({ count: 1800, median: within(1000), p75: within(3000) });
});
