import { expect, it } from 'vitest';
import { toTable } from '../../../src/index.js';
import { simulate } from '../machine.js';

it("lets each of a case's hooks take the place of the definition's, and no other", async () => {
  const released = [];
  const points = await simulate().points({
    runs: 1,
    agree: false,
    setup: () => 'shared',
    setupEach: (input) => `${input} copy`,
    teardown: (input) => released.push(input),
    work: (input) => ({ bytes: input.length }),
    cases: {
      plain: (input) => input,
      input: { setup: async () => 'own', fn: (input) => input },
      each: { setupEach: (input) => `${input} fresh`, work: () => ({ items: 2 }), fn: (input) => input },
      end: { setup: undefined, teardown: () => released.push('itself'), fn: (input) => input },
    },
  });
  expect(points.map(({ outputs }) => outputs[0])).toEqual(['shared copy', 'own copy', 'shared fresh', 'shared copy']);
  expect(points.map(({ work }) => work)).toEqual([{ bytes: 6 }, { bytes: 3 }, { items: 2 }, { bytes: 6 }]);
  expect(released.sort()).toEqual(['itself', 'own', 'shared', 'shared']);
});

it("measures a case only where both its own where and the definition's allow", async () => {
  const totals = new Set();
  const result = await simulate().run({
    runs: 1,
    params: { n: [1, 2, 3, 4] },
    where: ({ n }) => n > 1,
    cases: { slow: { where: ({ n }) => n < 3, fn() {} }, quick: { where: ({ n }) => n < 4, fn() {} } },
    onProgress: ({ total }) => totals.add(total),
  });
  expect(result.points.map((point) => `${point.case} ${point.params.n}`)).toEqual(['slow 2', 'quick 2', 'quick 3']);
  expect([result.complete, ...totals]).toEqual([true, 3]);
});

it('records the baseline, or that there are no ranks, and the rate of the work', async () => {
  const machine = simulate({ readNs: 0 });
  const cases = { old: () => machine.work(4000), new: () => machine.work(1000) };
  const based = await machine.run({ runs: 5, cases, baseline: 'old', work: () => ({ bytes: 2000 }) });
  expect(toTable(based, { columns: ['ratio', 'bytes'] })).toMatch(
    /old +baseline +500 MB\/s.*\nnew +0.25× .* 2.00 GB\/s/,
  );
  expect(toTable(await machine.run({ runs: 5, cases, rank: false }))).not.toMatch(/ratio|fastest/);
});

it.each([5, null, {}, { bytes: -1 }, { items: '3' }, { byte: 1 }])('fails a point whose work is %j', async (value) => {
  const [point] = await simulate().points({ runs: 1, fn() {}, work: () => value });
  expect(point.error).toEqual({ phase: 'work', message: expect.stringContaining('work must return { bytes }') });
});

it.each([
  [{ cases: { a: { fn() {}, setUp() {} } } }, 'unknown key "setUp" in cases.a: did you mean "setup"?'],
  [{ cases: { a: { setup() {} } } }, 'cases.a.fn must be a function, but is undefined'],
  [{ cases: { a: { fn() {}, where: true } } }, 'cases.a.where must be a function'],
  [{ cases: { old() {}, new() {} }, baseline: 'olde' }, 'baseline "olde" names no case: did you mean "old"?'],
  [{ cases: { old() {} }, baseline: 'old', rank: false }, 'leave one out'],
  [{ fn() {}, agree: 'loosely' }, 'agree must be true, false or a function'],
])('refuses definition %#', async (definition, message) => {
  await expect(simulate().run(definition)).rejects.toThrow(message);
});
