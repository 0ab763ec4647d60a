import { describe, expect, it } from 'vitest';
import { arange, benchmark, mdrange, parseResult, range, toJSON } from '../../src/index.js';
import { codes, relativeError, simulate } from './machine.js';

const quick = { runs: 1, memory: false };

describe('the grid', () => {
  it('comes out in declared order, without what `where` leaves out', async () => {
    const { points } = await benchmark({
      ...quick,
      name: 'sum',
      params: { n: range(1, 2), kind: ['a', null] },
      where: ({ n, kind }) => n === 1 || kind === 'a',
      setup: ({ n }) => n * 10,
      cases: { plus: (x, { n }) => x + n, twice: (x) => 2 * x },
      metrics: (output, { n }) => ({ each: output / n }),
    });
    expect(
      points.map((p) => [p.benchmark, p.case, p.params.n, p.params.kind, ...p.outputs, p.metrics.each].join()),
    ).toEqual([
      'sum,plus,1,a,11,11',
      'sum,twice,1,a,20,20',
      'sum,plus,1,,11,11',
      'sum,twice,1,,20,20',
      'sum,plus,2,a,22,11',
      'sum,twice,2,a,40,20',
    ]);
  });

  it('may be an MdRange, whose vectors the function gets', async () => {
    const { points } = await benchmark({ ...quick, params: mdrange([1, 2], [5]), fn: (vector) => vector });
    expect(points[1]).toMatchObject({
      benchmark: 'benchmark',
      case: 'default',
      params: { v0: 2, v1: 5 },
      outputs: [[2, 5]],
    });
  });

  it('keeps values that print alike apart, and takes any string as a name', async () => {
    const params = JSON.parse('{"__proto__": [1, "1", true, "true", null, "null"], "fill": [0]}');
    const cases = Object.fromEntries(
      ['__proto__', 'constructor', ''].map((name) => [name, (input) => Object.values(input)[0]]),
    );
    const result = parseResult(toJSON(await benchmark({ ...quick, params, cases })));
    expect(result.points.slice(0, 3).map((point) => point.case)).toEqual(['__proto__', 'constructor', '']);
    const constructors = result.points.filter((point) => point.case === 'constructor');
    expect(constructors.map((point) => Object.values(point.params)[0])).toEqual([1, '1', true, 'true', null, 'null']);
    expect(constructors.map((point) => point.outputs[0])).toEqual([1, '1', true, 'true', null, 'null']);
  });

  it('has only a block of inputs alive, and the cases of a combination together', async () => {
    for (const [bytes, limit] of [
      [0, 35],
      [50e6, 6],
    ]) {
      const alive = [];
      let most = 0;
      const fn = (_, { n }) => expect(alive.filter((other) => other === n).length).toBeGreaterThan(0);
      const { points } = await simulate().run({
        runs: 2,
        params: { n: arange(30) },
        setup({ n }) {
          most = Math.max(most, alive.push(n));
          return new ArrayBuffer(bytes);
        },
        teardown: (_, { n }) => alive.splice(alive.indexOf(n), 1),
        cases: { a: fn, b: fn, c: fn },
      });
      expect([alive, points.filter((point) => point.status === 'ok').length]).toEqual([[], 90]);
      expect(most).toBeLessThanOrEqual(limit);
      expect(most % 3).toBe(0);
    }
  });
});

describe('fixed mode', () => {
  it('makes exactly warmup + runs calls, and keeps each run', async () => {
    const { work, points } = simulate();
    let calls = 0;
    const fn = () => {
      work(++calls * 1000);
      return calls;
    };
    const [point] = await points({ runs: 3, warmup: 2, fn, metrics: (call) => ({ call }) });
    expect(calls).toBe(5);
    expect(point).toMatchObject({
      calls: 3,
      outputs: [3, 4, 5],
      metrics: { call: 4 },
      wall: { estimate: 4000, samples: [3000, 4000, 5000] },
    });
  });

  it('has no interval for one sample', async () => {
    const { work, points } = simulate();
    expect((await points({ runs: 1, fn: () => work(1e6) }))[0].wall).toMatchObject({
      estimate: 1e6,
      interval: null,
      sd: null,
    });
  });

  it('orders its rounds by the seed, and records a seed that it chose', async () => {
    const order = async (seed) => {
      let text = '';
      const cases = Object.fromEntries([...'abcd'].map((name) => [name, () => (text += name)]));
      return [(await benchmark({ ...quick, runs: 8, cases, seed })).environments[0].seed, text];
    };
    const [seed, text] = await order();
    expect(await order(seed)).toEqual([seed, text]);
    expect((await order(seed + 1))[1]).not.toBe(text);
  });
});

describe('setupEach', () => {
  it('gives every call a fresh input, few at a time, and is not timed', async () => {
    const { work, points } = simulate();
    let waiting = 0;
    let most = 0;
    const [point] = await points({
      setupEach() {
        work(500);
        most = Math.max(most, ++waiting);
        return { used: false };
      },
      fn(input) {
        if (input.used) throw new Error('used twice');
        input.used = true;
        waiting--;
        work(100);
      },
      maxTimeMs: 100,
    });
    expect([point.status, waiting]).toEqual(['ok', 0]);
    expect(most).toBeLessThanOrEqual(256);
    expect(relativeError(point, 100)).toBeLessThan(0.01);
  });

  it.each([
    ['the same object', (state) => state],
    ['nothing', () => {}],
  ])('runs right before each call when it resets state and returns %s', async (_, returned) => {
    const { work, points } = simulate();
    const state = { clean: false };
    const setupEach = () => returned(Object.assign(state, { clean: true }));
    const fn = () => {
      if (!state.clean) throw new Error('not reset');
      state.clean = false;
      work(50);
    };
    expect((await points({ setupEach, fn, maxTimeMs: 5 }))[0].status).toBe('ok');
  });
});

describe('promises', () => {
  it.each([
    ['a promise', (finish) => Promise.resolve().then(finish)],
    // biome-ignore lint/suspicious/noThenProperty: a thenable is what is tested
    ['a thenable', (finish) => ({ then: (resolve) => queueMicrotask(() => resolve(finish())) })],
    ['a promise now and then', (finish, call) => (call % 100 ? finish() : Promise.resolve().then(finish))],
  ])('are awaited one at a time, for a function that returns %s', async (_, wrap) => {
    const { work, points } = simulate();
    let calls = 0;
    let flying = 0;
    const finish = () => {
      work(10_000);
      return flying--;
    };
    const fn = () => {
      if (++flying > 1) throw new Error('two calls in flight');
      return wrap(finish, ++calls);
    };
    const [point] = await points({ fn });
    expect([point.status, point.outputs, flying]).toEqual(['ok', [1], 0]);
    expect(relativeError(point, 10_000)).toBeLessThan(1e-3);
  });

  it('are awaited from every hook', async () => {
    const log = [];
    const hook = (name, value) => async () => {
      await new Promise((resolve) => setTimeout(resolve, 1));
      log.push(name);
      return value;
    };
    const hooks = { setup: hook('setup'), setupEach: hook('each'), check: hook('check'), teardown: hook('teardown') };
    const { points } = await benchmark({
      ...quick,
      ...hooks,
      warmup: 1,
      metrics: hook('metrics', { m: 1 }),
      fn: hook('fn'),
    });
    expect([log.join(), points[0].metrics]).toEqual(['setup,each,fn,each,fn,check,metrics,teardown', { m: 1 }]);
  });
});

describe('outputs', () => {
  it('that differ are named with their parameters, unless that is turned off', async () => {
    const definition = { ...quick, params: { n: [2, 3] }, cases: { plus: ({ n }) => n + n, times: ({ n }) => n * n } };
    const { points } = await benchmark(definition);
    const differ = points.map((point) => point.warnings.find(({ code }) => code === 'outputs-differ')?.message);
    expect(differ).toEqual([undefined, undefined, expect.stringMatching(/plus.*times at n=3/), differ[2]]);
    expect((await benchmark({ ...definition, agree: false })).points.flatMap(codes)).not.toContain('outputs-differ');
  });

  it('of any kind read back the same from JSON', async () => {
    const values = [Number.NaN, -0, 1n, undefined, new Map(), new Float64Array(1e6)];
    const result = await benchmark({
      ...quick,
      params: { i: arange(6) },
      fn: ({ i }) => values[i],
      metrics: () => ({ bad: Number.NaN }),
    });
    expect(parseResult(toJSON(result))).toEqual(result);
    expect(result.points.map((point) => point.outputs[0].preview)).toEqual([
      'NaN',
      '-0',
      '1',
      'undefined',
      undefined,
      undefined,
    ]);
    expect(codes(result.points[0])).toContain('bad-metric');
  });

  it('and probes can be turned off, with the reason recorded', async () => {
    const { points, environments } = await benchmark({
      runs: 1,
      fn: () => 1,
      cpu: false,
      memory: false,
      outputs: false,
    });
    expect(points[0]).toMatchObject({ cpu: null, memory: null, outputs: [] });
    expect(environments[0].missing).toMatchObject({ cpu: 'turned off', allocated: 'turned off' });
  });
});

describe('a sweep', () => {
  it('reports progress and each point', async () => {
    const [done, seen] = [[], []];
    const onProgress = (progress) => done.push(`${progress.done}/${progress.total}`);
    const { points } = await benchmark({
      ...quick,
      params: { n: [1, 2] },
      fn: () => 1,
      onProgress,
      onPoint: (point) => seen.push(point),
    });
    expect([done, seen]).toEqual([['0/2', '1/2', '2/2'], points]);
  });

  it('resolves with what is finished when aborted, and tears the rest down', async () => {
    const { work, run } = simulate();
    const controller = new AbortController();
    let alive = 0;
    const hooks = { setup: () => alive++, teardown: () => alive-- };
    const fn = (_, { n }) => (n === 40 ? controller.abort() : work(1e5));
    const result = await run({ ...hooks, params: { n: arange(100) }, fn, signal: controller.signal });
    expect([result.complete, result.points.length, alive]).toEqual([false, 32, 0]);
    expect(result.points.every((point) => point.status === 'ok')).toBe(true);
    expect(await run({ fn, signal: controller.signal })).toMatchObject({ complete: false, points: [] });
  });

  it.each([
    ['a busy function', () => Math.random()],
    ['a call that never settles', () => new Promise(() => {})],
  ])('can be aborted from a timer during %s', async (_, fn) => {
    const result = await benchmark({
      fn,
      maxTimeMs: 1e7,
      timeoutMs: 1e7,
      precision: 1e-9,
      signal: AbortSignal.timeout(50),
    });
    expect(result).toMatchObject({ complete: false, points: [] });
  });

  it('waits for one that is already running', async () => {
    let text = '';
    const sweep = (name) => benchmark({ ...quick, runs: 3, fn: async () => (text += name) });
    await Promise.all([sweep('a'), sweep('b')]);
    expect(text).toBe('aaabbb');
  });
});
