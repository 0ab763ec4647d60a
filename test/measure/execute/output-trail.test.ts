import { describe, expect, it } from 'vitest';
import { benchmark, toTable } from '../../../src/index.js';
import { seededRandom } from '../../random.js';
import { codes, simulate } from '../machine.js';

/** Whether a function that `make` returns is warned of. Each call takes 50 µs of a simulated machine. */
async function isWarned(make, settings) {
  const machine = simulate();
  const next = make(machine);
  const [point] = await machine.points({ fn: () => next(machine.work(5e4)), ...settings });
  return codes(point).includes('output-changed');
}

const counting = (output) => () => {
  let calls = 0;
  return () => output(calls++);
};

describe.each([
  ['adaptive', {}],
  ['adaptive, after warm-up calls,', { warmup: 3 }],
  ['adaptive, with no outputs kept,', { outputs: false }],
  ['fixed', { runs: 40 }],
])('%s mode', (_, settings) => {
  it.each([
    ['a spent stream', (call) => (call ? 0 : 12_800)],
    ['the digest of a spent stream', (call) => (call ? 'e3b0c442' : '9f86d081')],
    ['a queue that runs empty', (call) => (call < 10 ? { job: call } : undefined)],
    ['batches that run out', (call) => (call < 10 ? [call] : [])],
    ['an iterator that ends', (call) => ({ value: call < 10 ? call : undefined, done: call >= 10 })],
    ['a key that was deleted', (call) => call === 0],
  ])('warns of %s', async (_, output) => {
    expect(await isWarned(counting(output), settings)).toBe(true);
  });

  it.each([
    ['a constant', () => 7],
    ['nothing', () => undefined],
    ['a counter', (call) => call],
    ['a counter that comes round to 0', (call) => (call + 1) % 4],
    ['a first call that recurs', (call) => (call % 16 ? 0 : 5)],
  ])('does not warn of %s', async (_, output) => {
    expect(await isWarned(counting(output), settings)).toBe(false);
  });

  it.each([1e6, 1e9])('nor of a clock with steps of %d ns, whenever it starts', async (stepNs) => {
    for (const share of [0.1, 0.5, 0.9]) {
      const clock = (machine) => () => 1 + Math.floor(machine.timeNs / stepNs + share);
      expect(await isWarned(clock, settings)).toBe(false);
    }
  });
});

it.each([5, 8, 30])('does not warn of a coin in %d runs', async (runs) => {
  const { normal } = seededRandom(3);
  for (let trial = 0; trial < 40; trial++) expect(await isWarned(() => () => normal() > 0, { runs })).toBe(false);
});

it('does not rank a case that finds its stream spent, and is content with setupEach', async () => {
  const stream = () => new Blob([new Uint8Array(100)]).stream();
  async function count(chunks) {
    let bytes = 0;
    for await (const chunk of chunks) bytes += chunk.length;
    return bytes;
  }
  const result = await benchmark({
    runs: 8,
    cases: { shared: { setup: stream, fn: count }, fresh: { setupEach: stream, fn: count } },
  });
  expect(result.points.map((point) => codes(point).includes('output-changed'))).toEqual([true, false]);
  expect(toTable(result)).toContain('setupEach');
  expect(toTable(result)).not.toMatch(/fastest|\d×/);
});
