import { describe, expect, it, vi } from 'vitest';
import { benchResultOf } from '../../src/vitest/bench-result.js';
import provider from '../../src/vitest/index.js';
import { point, result } from '../analysis/results.js';

const run = (registrations, options) => provider.run({ test: { context: {} }, config: {}, registrations, options });
const nap = () => new Promise((resolve) => setTimeout(resolve, 1));

describe('benchResultOf', () => {
  const [environment] = result([]).environments;
  const histogram = [
    [1e6, 3],
    [2e6, 1],
    [10e6, 1],
  ];

  it('takes the mean from the estimate, and the spread from single calls', () => {
    const measured = point('a', {}, 2.5e6, { margin: 0.04, calls: 8, latency: {}, histogram });
    const { latency, throughput, period, totalTime } = benchResultOf(measured, environment, true);
    expect({ period, totalTime }).toEqual({ period: 2.5, totalTime: 20 });
    expect(latency).toMatchObject({ mean: 2.5, min: 1, p50: 1, p75: 2, max: 10, mad: 0, df: 4, samplesCount: 5 });
    expect(latency).toMatchObject({ samples: [1, 1, 1, 2, 10], variance: 15.5, aad: 2.8, rme: expect.closeTo(4) });
    expect([latency.critical, latency.critical * latency.sem]).toEqual([expect.closeTo(2.776), expect.closeTo(0.1)]);
    expect(throughput).toMatchObject({ mean: 400, min: 100, p50: 1000, max: 1000 });
  });

  it('has extremes that enclose the mean, although single calls were timed later', () => {
    const measured = point('a', {}, 0.5e6, { latency: {}, histogram });
    expect(benchResultOf(measured, environment, false).latency).toMatchObject({ mean: 0.5, min: 0.5, max: 10 });
  });

  it('describes the samples where calls are too quick to time singly', () => {
    const measured = point('a', {}, 20, { latency: null });
    measured.wall.samples = [30, 10, 20];
    expect(benchResultOf(measured, environment, false).latency).toMatchObject({
      min: 1e-5,
      max: 3e-5,
      samplesCount: 3,
      samples: undefined,
    });
  });
});

describe('the provider', () => {
  it("keeps the hooks' order, one benchmark after the other, and passes no arguments", async () => {
    const events = [];
    const hooked = (name) => ({
      name,
      fn: (argument = name) => events.push(argument) && nap(),
      fnOpts: Object.fromEntries(
        ['beforeAll', 'beforeEach', 'afterEach', 'afterAll'].map((hook) => [hook, () => events.push(hook)]),
      ),
    });
    await run([hooked('a'), hooked('b')], { time: 0, iterations: 3 });
    const one = (name) => `beforeAll( beforeEach ${name} afterEach){3,} afterAll`;
    expect(events.join(' ')).toMatch(new RegExp(`^(${one('a')} ${one('b')}|${one('b')} ${one('a')})$`));
  });

  it('takes a time that a function reports for itself', async () => {
    const registrations = [{ name: 'own', fn: async () => ({ overriddenDuration: 5 }) }];
    const [{ latency }] = await run(registrations, { time: 50 });
    expect([latency.mean, latency.p50]).toEqual([expect.closeTo(5), expect.closeTo(5, 1)]);
  });

  it('says when iterations is not used', async () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    const said = () => warn.mock.calls.filter(([text]) => text.startsWith('iterations is not used')).length;
    await run([{ name: 'a', fn: nap }], { time: 0, iterations: 3 });
    const whenExact = said();
    await run([{ name: 'a', fn: nap }], { time: 20, iterations: 3 });
    const counts = [whenExact, said()];
    warn.mockRestore();
    expect(counts).toEqual([0, 1]);
  });

  it('interleaves benchmarks that have no such hooks', async () => {
    const order = [];
    const logged = (name) => ({ name, fn: () => order.push(name) && nap() });
    await run([logged('a'), logged('b')], { time: 0, iterations: 10 });
    expect(order.join('')).toMatch(/a+b+a+b+/);
  });

  it('keeps calls in flight, and gives the latency of one and the throughput of all', async () => {
    let [now, most] = [0, 0];
    const fn = () => {
      most = Math.max(most, ++now);
      return nap().then(() => now--);
    };
    const [{ latency, throughput }] = await run([{ name: 'a', fn }], { concurrency: 'task', threshold: 6, time: 300 });
    expect(most).toBe(6);
    expect((latency.mean * throughput.mean) / 1000).toBeCloseTo(6);
    expect(latency.max).toBeGreaterThanOrEqual(latency.mean);
  });

  it('fails with the name and the cause', async () => {
    const broken = { name: 'broken', fn: () => JSON.parse('{') };
    await expect(run([broken], { time: 50 })).rejects.toThrow(/"broken" failed in .*JSON/);
    await expect(run([broken, broken])).rejects.toThrow('two benchmarks are named "broken"');
    await expect(run([broken], { now: () => 0 })).rejects.toThrow('"now"');
    await expect(run([{ ...broken, fnOpts: { beforeEach() {} } }], { concurrency: 'task' })).rejects.toThrow(
      'in flight',
    );
    await expect(run([{ name: 'a', fn: nap }], { signal: AbortSignal.abort() })).rejects.toThrow(/abort/);
  });
});
