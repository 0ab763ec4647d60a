import { expect, it } from 'vitest';
import { collected } from '../collected.js';

const read = (log: string, ...match: string[]) => collected({ log }, { match });

it("gives a row for each match, beside the file's assignments", async () => {
  const { lines } = await read('gpu = a\nlap 1 took 5\nlap 2 took 6\n', String.raw`^lap (?<lap>\d+) took (?P<t>\S+)$`);
  expect(lines).toEqual(['lap|t|gpu', '1|5|a', '2|6|a']);
});

it.each([String.raw`took (?<t>\S+ ?\w*)`, String.raw`took (?<t>[\d.]+)`])(
  'converts units under %s',
  async (pattern) => {
    expect((await read('took 980ms\ntook 1.02 s\n', pattern)).lines).toEqual(['t', '980', '1020']);
  },
);

it('does not convert a number whose unit has a column of its own', async () => {
  const { lines } = await read('took 980 ms\ntook 1.02 s\n', String.raw`took (?<t>[\d.]+) (?<unit>\w+)`);
  expect(lines).toEqual(['t|unit', '980|ms', '1.02|s']);
});

it('keeps text whole, and leaves a group that took no part empty', async () => {
  expect((await read('use 3des\nuse aes fast', String.raw`use (?<name>\w+)(?: (?<how>\w+))?`)).lines).toEqual([
    'name|how',
    '3des|-',
    'aes|fast',
  ]);
});

it('puts patterns side by side, and joins those with the same names', async () => {
  const log = 'on a\nin 1\nout 2\ninput 3\nout 4\n';
  const { lines, warnings } = await read(log, 'on (?<host>.)', 'in (?<i>.)', 'input (?<i>.)', 'out (?<o>.)');
  expect({ lines, warnings }).toEqual({ lines: ['host|i|o', 'a|1|2', 'a|3|4'], warnings: '' });
});

it('warns where nothing matches, and where patterns do not pair up', async () => {
  expect((await read('n=1', 'x(?<x>.)')).warnings).toContain("nothing matches --match 'x(?<x>.)'");
  expect((await read('a1 a2 a3 b1 b2', 'a(?<a>.)', 'b(?<b>.)')).warnings).toContain('do not match equally often');
});

it('refuses a pattern that is broken or names no column', async () => {
  await expect(read('', '(?<x>')).rejects.toThrow("--match '(?<x>' is not a regular expression: Unterminated group");
  await expect(read('', 'took (.*)')).rejects.toThrow('has no named group');
});
