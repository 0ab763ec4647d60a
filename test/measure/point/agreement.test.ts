import { describe, expect, it } from 'vitest';
import { benchmark } from '../../../src/index.js';

/** For each point, the message of its `outputs-differ`, or null. */
async function messagesOf(definition) {
  const { points } = await benchmark({ memory: false, ...definition });
  expect(points.map((point) => point.error)).toEqual(points.map(() => undefined));
  return points.map(({ warnings }) => warnings.find(({ code }) => code === 'outputs-differ')?.message ?? null);
}

const page = (rule) => {
  const blocks = Array.from({ length: 500 }, (_, i) => ({ html: i === 3 ? rule : '<p>text</p>' }));
  return () => blocks;
};

describe.each([{ runs: 3 }, { maxTimeMs: 10 }])('with %j', (settings) => {
  it('shows the first difference of outputs too large to keep', async () => {
    const [message] = await messagesOf({ ...settings, cases: { a: page('<hr>'), b: page('<hr />') } });
    expect(message).toContain('The output of a differs from that of b ([3].html: "<hr>" against "<hr />")');
  });

  it('leaves out a case that disagrees with itself, and still compares the others', async () => {
    const random = () => Math.random();
    expect(await messagesOf({ ...settings, cases: { random, one: () => 1 } })).toEqual([null, null]);
    const found = await messagesOf({ ...settings, cases: { random, one: () => 1, two: () => 2 } });
    expect(found).toEqual([null, expect.stringContaining('1 against 2'), found[1]]);
  });

  it('compares what an agree function makes of the outputs, even of ones that vary', async () => {
    const stamped = (html) => () => ({ html, at: Math.random() });
    const agree = ({ html }) => html.replace(' />', '>');
    const cases = { a: stamped('<hr>'), b: stamped('<hr />') };
    expect(await messagesOf({ ...settings, agree, cases })).toEqual([null, null]);
    const [message] = await messagesOf({ ...settings, agree, cases: { ...cases, c: stamped('<br />') } });
    expect(message).toContain('a differs from that of c ("<hr>" against "<br>")');
  });
});

it('speaks of different shapes once, and goes on comparing those of one shape', async () => {
  const cases = { tree: ({ n }) => ({ n }), text: ({ n }) => `${n}`, other: ({ n }) => `${n === 3 ? 4 : n}` };
  const found = await messagesOf({ runs: 1, interleave: false, params: { n: [1, 2, 3] }, cases });
  expect(found[0]).toContain('tree returns an object and text a string');
  expect(found[3]).toBeNull();
  expect(found[6]).toMatch(/^The output of text differs from that of other at n=3 \("3" against "4"\)(?!.*shapes)/);
});

it('still warns of a difference beyond what is sketched', async () => {
  const long = (end) => () => 'x'.repeat(300_000) + end;
  const [message] = await messagesOf({ runs: 2, cases: { a: long('a'), b: long('b') } });
  expect(message).toContain('The output of a differs from that of b. Fix');
});

it('asks no agreement of unrelated tasks, unless told to', async () => {
  const definition = { runs: 1, rank: false, cases: { a: () => 1, b: () => 2 } };
  expect(await messagesOf(definition)).toEqual([null, null]);
  expect(await messagesOf({ ...definition, agree: true })).not.toContain(null);
});

it('fails the point whose output the agree function throws on', async () => {
  const { points } = await benchmark({ runs: 1, agree: (text) => text.trim(), cases: { a: () => '', b: () => 1 } });
  expect(points.map((point) => point.error?.phase)).toEqual([undefined, 'agree']);
});
