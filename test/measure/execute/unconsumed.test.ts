import { Readable } from 'node:stream';
import { expect, it } from 'vitest';
import { benchmark, scaling, toTable } from '../../../src/index.js';
import { unconsumedKind } from '../../../src/measure/execute/unconsumed.js';
import { codes, simulate } from '../machine.js';

function* generate(value) {
  yield value;
}

it.each([
  ['a generator', generate(1)],
  ['a generator', (async function* () {})()],
  ['an iterator', new Map().keys()],
  ['an iterator', 'text'.matchAll(/t/g)],
  ['a stream', Readable.from([1]).map((x) => x)],
  ['a stream', new ReadableStream()],
])('knows %s that was not read', (kind, output) => expect(unconsumedKind(output)).toBe(kind));

it('takes no finished value for work undone', async () => {
  const read = Readable.from([1]);
  await read.toArray();
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  for (const output of [[1], new Set(), 'text', null, { next() {} }, { value: 1, next: null }, read, proxy]) {
    expect(unconsumedKind(output)).toBeUndefined();
  }
});

it('warns of such work, and neither ranks it nor fits it', async () => {
  const { work, run } = simulate();
  const lazy = () => generate(work(100));
  const cases = { eager: ({ n }) => [work(1e3 * n)], lazy };
  const result = await run({ params: { n: [1, 10, 100, 1000] }, cases, maxTimeMs: 50 });
  expect(result.points.slice(0, 2).map(codes)).toEqual([[], ['unconsumed']]);
  expect(toTable(result)).not.toMatch(/fastest|\d×/);
  expect(scaling(result).fits.map((fit) => fit.case)).toEqual(['eager']);
});

it('warns even where outputs are not kept, or a hook reads it', async () => {
  const { points } = await benchmark({
    runs: 1,
    fn: () => generate(1),
    outputs: false,
    check: (output) => [...output],
  });
  expect(codes(points[0])).toContain('unconsumed');
});
