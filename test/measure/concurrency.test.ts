import { describe, expect, it } from 'vitest';
import { benchmark, logrange, toTable } from '../../src/index.js';
import { seededRandom } from '../random.js';
import { simulate } from './machine.js';

/** A simulated machine whose calls can wait. Time jumps to the next alarm once nothing else is left to do. */
function waiting() {
  const machine = simulate({ readNs: 1 });
  const alarms = [];
  function ring() {
    alarms.sort((a, b) => a.atNs - b.atNs);
    const { atNs, resolve } = alarms.shift();
    machine.timeNs = Math.max(machine.timeNs, atNs);
    resolve();
    if (alarms.length > 0) setImmediate(ring);
  }
  machine.sleep = (ms) =>
    new Promise((resolve) => {
      if (alarms.push({ atNs: machine.timeNs + ms * 1e6, resolve }) === 1) setImmediate(ring);
    });
  machine.run = (definition) => benchmark({ seed: 1, ...definition, host: machine.host });
  machine.points = async (definition) => (await machine.run(definition)).points;
  machine.inFlight = () => alarms.length;
  return machine;
}

function poolOf(size, serve, take = 'shift') {
  const queue = [];
  let free = size;
  return async () => {
    if (free > 0) free--;
    else await new Promise((resolve) => queue.push(resolve));
    await serve();
    if (queue.length > 0) queue[take]()();
    else free++;
  };
}

const rates = (points) => points.map(({ wall }) => Math.round(1e9 / wall.estimate));
const medians = (points) => points.map(({ latency }) => Math.round(latency.p50 / 1e6));
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

describe('calls in flight', () => {
  it('multiply the throughput of a function that waits', async () => {
    const machine = waiting();
    const result = await machine.run({ concurrency: [1, 8, 64], fn: () => machine.sleep(10) });
    expect(result.points.map(({ params, mode }) => [params, mode])).toEqual(
      [1, 8, 64].map((concurrency) => [{ concurrency }, 'concurrent']),
    );
    expect([rates(result.points), medians(result.points)]).toEqual([
      [100, 800, 6400],
      [10, 10, 10],
    ]);
    expect(toTable(result, { width: 200 })).toContain('throughput still grows at concurrency = 64, with 6.40 k calls');
  });

  it('queue behind a pool, whose size the finding names', async () => {
    const machine = waiting();
    const setup = () => poolOf(4, () => machine.sleep(10));
    const result = await machine.run({ concurrency: [1, 8, 64], maxTimeMs: 5000, setup, fn: (query) => query() });
    expect([rates(result.points), medians(result.points)]).toEqual([
      [100, 400, 400],
      [10, 20, 160],
    ]);
    const table = toTable(result, { width: 300 });
    expect(table).toContain('levels off at 400 calls a second from concurrency = 8, as if 4 were served at a time');
    expect(table).toContain('A call takes 20.0 ms (p99 20.0 ms) at 8, and 160 ms (p99 160 ms) at 64.');
    expect(table).not.toMatch(/time (is O|falls|hardly)/);
  });

  it('gain nothing where each only computes', async () => {
    const machine = waiting();
    const points = await machine.points({ concurrency: logrange(0, 5, 2), fn: async () => machine.work(1e6) });
    expect([rates(points), medians(points)]).toEqual([
      [1000, 1000, 1000],
      [1, 4, 16],
    ]);
  });

  it('wait for a queue that only some of them join', async () => {
    const machine = waiting();
    const query = poolOf(4, () => machine.sleep(10));
    let calls = 0;
    const [point] = await machine.points({ concurrency: [64], fn: () => (++calls % 10 ? machine.sleep(1) : query()) });
    expect(rates([point])[0] / 4000).toBeCloseTo(1, 1);
  });

  it('are not fooled by a pool that starves most of them', async () => {
    const machine = waiting();
    const query = poolOf(4, () => machine.sleep(10), 'pop');
    const [point] = await machine.points({ concurrency: [64], fn: query });
    expect(rates([point])).toEqual([400]);
    expect(point.latency.max).toBeGreaterThan(1e9);
  });

  it('give the time of a load, even where the first calls use up all the time', async () => {
    const machine = waiting();
    expect(rates(await machine.points({ concurrency: [64], maxTimeMs: 2000, fn: () => machine.sleep(1600) }))).toEqual([
      40,
    ]);
  });

  it('report a rejection that leaves another call hanging', async () => {
    let calls = 0;
    const fn = () =>
      ++calls === 30 ? new Promise(() => {}) : calls === 31 ? Promise.reject(new Error('no')) : sleep(2);
    expect((await benchmark({ concurrency: [8], fn })).points[0].error.message).toBe('no');
  });

  it.each([undefined, 0, {}])('need inputs of their own, and not %j each time', async (input) => {
    const [{ error }] = await waiting().points({ concurrency: [2], setupEach: () => input, fn: async () => {} });
    expect(error.message).toContain('must return a new input each time');
  });

  it('have few inputs made ahead where each is dear', async () => {
    const machine = waiting();
    let [ahead, most] = [0, 0];
    await machine.run({
      concurrency: [2],
      setupEach() {
        machine.work(1e6);
        most = Math.max(most, ++ahead);
        return {};
      },
      async fn() {
        machine.work(1e3);
        ahead = 0;
      },
    });
    expect(most).toBeLessThanOrEqual(101);
  });

  it('count a rare call that outlasts a visit', async () => {
    const [machine, random] = [waiting(), seededRandom(1)];
    const fn = () => machine.sleep(random.normal() > 2.326 ? 201 : 1);
    const [point] = await machine.points({ concurrency: [16], maxTimeMs: 100_000, fn });
    expect(point.wall.estimate / (3e6 / 16)).toBeCloseTo(1, 0.7);
    expect(Math.round(point.latency.p999 / 1e6)).toBe(201);
  });

  it('are as many as was asked, each with an input of its own that is made untimed', async () => {
    const machine = waiting();
    const [used, loads] = [new Set(), new Set()];
    let calls = 0;
    const [point] = await machine.points({
      concurrency: [5],
      setupEach: () => machine.work(3e6) ?? {},
      fn(input, { concurrency }) {
        calls++;
        used.add(input);
        loads.add(concurrency - machine.inFlight());
        return machine.sleep(10);
      },
    });
    expect([used.size, Math.min(...loads), rates([point])]).toEqual([calls, 1, [500]]);
  });

  it.each([
    ['a rejection', 'error', (call) => (call === 30 ? Promise.reject(new Error('no')) : sleep(20))],
    ['a slow call', 'timeout', (call) => sleep(call === 30 ? 1500 : 20)],
    ['a slow first call', 'timeout', () => sleep(1500)],
  ])('have all ended before the next point goes on, after %s', async (_, status, act) => {
    let [calls, inFlight, overlaps] = [0, 0, 0];
    async function failing() {
      inFlight++;
      await act(++calls).finally(() => inFlight--);
    }
    const { points } = await benchmark({
      concurrency: [8],
      timeoutMs: 1000,
      maxTimeMs: 3000,
      precision: 0.5,
      cases: {
        failing,
        async next() {
          overlaps += inFlight;
        },
      },
    });
    expect([points.map((point) => point.status), overlaps]).toEqual([[status, 'ok'], 0]);
  });

  it('give up on a call that never ends', async () => {
    let calls = 0;
    const fn = () => (++calls === 30 ? new Promise(() => {}) : sleep(1));
    expect((await benchmark({ concurrency: [8], timeoutMs: 500, fn })).points[0].status).toBe('timeout');
  });

  it('come to an end on a clock that stands still', async () => {
    await expect(benchmark({ concurrency: [2], fn: () => sleep(1), host: { now: () => 0 } })).rejects.toThrow('frozen');
  });

  it('need an async function', async () => {
    const machine = waiting();
    const [{ error }] = await machine.points({ concurrency: [2], fn: () => machine.work(1e3) });
    expect(error.message).toBe('concurrency needs an async function: this one returned no promise');
  });
});

it('leaves a parameter named concurrency as it is', async () => {
  const machine = simulate();
  const [point] = await machine.points({ params: { concurrency: [4] }, fn: () => machine.work(1e6) });
  expect([point.mode, point.latency, rates([point])]).toEqual([undefined, undefined, [1000]]);
});

it.each([
  [{ concurrency: 8 }, 'concurrency must be a Range or an array, but is 8'],
  [{ concurrency: [] }, 'concurrency is empty'],
  [{ concurrency: [1, 0.5] }, 'concurrency must be a whole number of 1 or more, but is 0.5'],
  [{ concurrency: [1, 1] }, /^concurrency has 1 twice/],
  [{ concurrency: [1], runs: 5 }, 'concurrency does not go with runs'],
  [{ concurrency: [1], params: { concurrency: [2] } }, 'concurrency does not go with params.concurrency'],
])('refuses %j', async (keys, message) => {
  await expect(benchmark({ fn: async () => {}, ...keys })).rejects.toThrow(message);
});

it('sends firstCall from benchmark() to the command', async () => {
  await expect(benchmark({ fn: async () => {}, firstCall: true })).rejects.toThrow(
    'firstCall needs fresh processes: measure it with sweepbench run',
  );
});
