import { expect, it } from 'vitest';
import { benchmark, toTable } from '../../src/index.js';
import { simulate } from './machine.js';

const failures = {
  throws: (reason) => {
    throw reason;
  },
  rejects: (reason) => Promise.reject(reason),
};

/** A definition whose point n=1 fails in a phase, and the parameters that were torn down. */
function failingIn(phase, fail, work) {
  const tornDown = [];
  let calls = 0;
  const step = (name, { n }, value) => (n === 1 && name === phase ? fail() : value);
  const definition = {
    params: { n: [0, 1, 2] },
    setup: (params) => step('setup', params, {}),
    setupEach: (_, params) => step('setupEach', params, {}),
    fn(_, params) {
      work(20_000);
      calls += params.n === 1 ? 1 : 0;
      return step({ 2: 'warmup', 1000: 'call' }[calls], params, 1);
    },
    check: (_, params) => step('check', params, true),
    metrics: (_, params) => step('metrics', params, {}),
    teardown: (_, params) => step('teardown', params, tornDown.push(params.n)),
  };
  return { definition, tornDown };
}

const phases = ['setup', 'setupEach', 'warmup', 'call', 'check', 'metrics', 'teardown'];

it.each(phases.flatMap((phase) => Object.keys(failures).map((how) => [how, phase])))(
  'a point that %s in %s becomes a row, and the others go on',
  async (how, phase) => {
    const { work, run } = simulate();
    const { definition, tornDown } = failingIn(phase, () => failures[how](new Error('broken')), work);
    const { points, complete } = await run(definition);
    expect([complete, ...points.map((point) => point.status)]).toEqual([true, 'ok', 'error', 'ok']);
    expect(points[1]).toMatchObject({
      wall: null,
      error: { phase, message: 'broken', stack: expect.stringContaining('failures.test') },
    });
    expect(tornDown.sort()).toEqual(phase === 'setup' ? [0, 2] : [0, 1, 2]);
  },
);

it.each(phases)('a point that never settles in %s becomes a timeout row', async (phase) => {
  const { work, points } = simulate();
  const { definition } = failingIn(phase, () => new Promise(() => {}), work);
  const [first, hung, last] = await points({ ...definition, timeoutMs: 40 });
  expect([first.status, hung.status, last.status, hung.error.phase]).toEqual(['ok', 'timeout', 'ok', phase]);
});

it('makes no further call when an abandoned one settles or rejects later', async () => {
  const { work, points } = simulate();
  const late = [];
  let calls = 0;
  const fn = () => {
    work(100);
    calls++;
    return calls % 500 ? 1 : new Promise((resolve, reject) => late.push(calls === 500 ? resolve : reject));
  };
  await points({ fn, timeoutMs: 40 });
  await points({ fn, timeoutMs: 40 });
  for (const settle of late) settle(new Error('late'));
  await new Promise((resolve) => setTimeout(resolve, 10));
  expect(calls).toBe(1000);
});

it('finds afterwards that a synchronous call took too long', async () => {
  const { work, points } = simulate();
  expect((await points({ fn: () => work(2e9), timeoutMs: 1000 }))[0]).toMatchObject({ status: 'timeout', wall: null });
});

it('describes whatever is thrown', async () => {
  const cycle = {};
  cycle.self = cycle;
  const reasons = ['text', 7, null, undefined, { code: 3 }, Symbol('s'), cycle, new RangeError()];
  const { points } = await benchmark({
    runs: 1,
    params: { i: [...reasons.keys()] },
    fn: ({ i }) => failures.throws(reasons[i]),
  });
  expect(points.map((point) => point.error.message)).toEqual([
    'text',
    '7',
    'null',
    'undefined',
    '{"code":3}',
    'Symbol(s)',
    'threw a value that cannot be shown',
    'RangeError',
  ]);
});

it('fails a point whose check returns false, and never ranks it', async () => {
  const { work, run } = simulate();
  const cases = { wrong: () => work(1000) ?? 1, right: () => work(9000) ?? 2 };
  const result = await run({ cases, check: (output) => output === 2 });
  expect(result.points[0].error).toEqual({ phase: 'check', message: 'check returned false' });
  expect(toTable(result)).not.toMatch(/wrong.*fastest/);
});

it('tears down and rejects when a callback throws', async () => {
  let alive = 0;
  const hooks = { setup: () => alive++, teardown: () => alive--, onPoint: () => failures.throws(new Error('mine')) };
  await expect(benchmark({ ...hooks, runs: 1, params: { n: [1, 2, 3] }, fn: () => 1 })).rejects.toThrow('mine');
  expect(alive).toBe(0);
});
