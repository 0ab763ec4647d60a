import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../random.js';
import { relativeError, simulate } from '../machine.js';

const params = { n: [1, 10, 100] };

/** Hooks that log, around a setup of the test's own. */
function logged(setup = () => ({})) {
  const log = [];
  const hooks = {
    setup(values) {
      const input = setup(values);
      log.push(`+${values.n}`);
      return input;
    },
    teardown: (_, { n }) => log.push(`-${n}`),
  };
  return { log, hooks };
}

describe.each([
  ['adaptive', { maxTimeMs: 50 }],
  ['fixed', { runs: 3 }],
])('in %s mode, points are measured one at a time', (_, settings) => {
  it('where setup returns nothing', async () => {
    const { work, points } = simulate();
    let size;
    const { log, hooks } = logged(({ n }) => {
      size = n;
    });
    const fn = () => work(1e4 * size);
    for (const point of await points({ ...settings, ...hooks, params, cases: { a: fn, b: fn } })) {
      expect(relativeError(point, 1e4 * point.params.n)).toBeLessThan(0.01);
    }
    expect(log.join('')).toBe('+1-1+1-1+10-10+10-10+100-100+100-100');
  });

  it('where that is asked for', async () => {
    const { work, points } = simulate();
    const { log, hooks } = logged();
    await points({ ...settings, ...hooks, params, fn: () => work(1e4), interleave: false });
    expect(log.join('')).toBe('+1-1+10-10+100-100');
  });

  it('once a setup has failed beside another and worked alone', async () => {
    const { work, points } = simulate();
    let [taken, refusals] = [false, 0];
    function setup() {
      if (taken) throw new Error(`refusal ${++refusals}`);
      taken = true;
      return {};
    }
    function teardown() {
      taken = false;
    }
    const fn = () => work(1e4);
    const all = await points({ ...settings, setup, teardown, params, cases: { a: fn, b: fn } });
    expect([all.map((point) => point.status), refusals]).toEqual([Array(6).fill('ok'), 1]);
  });
});

it('goes on interleaving after a setup that fails alone too', async () => {
  const { work, points } = simulate();
  const { log, hooks } = logged(({ n }) => (n === 2 ? JSON.parse('') : {}));
  const all = await points({ ...hooks, runs: 2, params: { n: [1, 2, 3, 4] }, fn: () => work(1e4) });
  expect(all.map((point) => point.error?.phase)).toEqual([undefined, 'setup', undefined, undefined]);
  expect(log.join('')).toBe('+1-1+3+4-3-4');
});

it('widens the intervals of rivals that could not take turns', async () => {
  const { work, points } = simulate();
  const cases = { a: () => work(1e5), b: () => work(1e5) };
  const margin = async (interleave) => {
    const [{ wall }] = await points({ cases, interleave });
    return wall.interval[1] / wall.estimate - 1;
  };
  expect([await margin(true), await margin(false)]).toEqual([expect.closeTo(0.006, 2), expect.closeTo(0.06, 2)]);
});

it('keeps the memory pass, with its collections, under a fifth of a sweep and within the cap', async () => {
  const machine = simulate();
  const { uniform } = seededRandom(3);
  let collectingNs = 0;
  function collect(young) {
    if (young) return 0;
    machine.work(80e6);
    collectingNs += 80e6;
    return 0;
  }
  const cases = Object.fromEntries([...'abcdefghijkl'].map((name) => [name, () => machine.work(2e6 * uniform())]));
  await machine.run({ cases, maxTimeMs: 300, host: { memory: { used: () => 0, collect } } });
  expect(collectingNs).toBeGreaterThan(0);
  expect(collectingNs / machine.timeNs).toBeLessThan(0.2);
  expect(machine.timeNs).toBeLessThan(12 * 300e6 * 1.02);
});
