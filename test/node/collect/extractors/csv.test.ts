import { expect, it } from 'vitest';
import { collected } from '../collected.js';

const read = (text: string, extractors = ['csv']) => collected({ log: text }, { extractors });

it("gives a row a line, joined with the file's assignments", async () => {
  const text = 'gpu = a1\nStarting, please wait\nn,ms\n1,0.5\n2,0.7\nDone, bye\nw=3,h=4\n';
  expect(await read(text)).toEqual({ lines: ['n|ms|gpu|w|h', '1|0.5|a1|3|4', '2|0.7|a1|3|4'], warnings: '' });
  expect((await read(text, ['auto', 'csv'])).lines).toEqual(['gpu|w|h|n|ms', 'a1|3|4|1|0.5', 'a1|3|4|2|0.7']);
});

it.each([
  ['semicolons', 'n;ms\n1;5\n2;7'],
  ['tabs', 'n\tms\n1\t5\n2\t7'],
  ['blanks after commas', 'n, ms\n1, 5\n2, 7'],
  ['a comma at each line end', 'n,ms,\n1,5,\n2,7,'],
  ['quotes', '"n","ms"\n"1","5"\n"2","7"'],
  ['a title and empty rows', 'Timings,\nn,ms\n\n1,5\n,\n2,7\n\n'],
  ['a repeated header', 'n,ms\n1,5\nn,ms\n2,7'],
  ['text between two parts', 'n,ms\n1,5\nresting\nn,ms\n2,7'],
])('reads a table with %s', async (_, text) => {
  expect(await read(text)).toEqual({ lines: ['n|ms', '1|5', '2|7'], warnings: '' });
});

it('reads quoted separators, quotes and line ends, and leaves them from the next extractor', async () => {
  expect((await read('n,note\n1,"a=1, ""b""\nc"\n2,5" disk')).lines).toEqual(['n|note', '1|a=1, "b"\nc', '2|5" disk']);
});

it('keeps rows whose first field looks like an assignment', async () => {
  expect((await read('name,ms\nsort,5\nsort/threads:2,3\nn=4,2')).lines).toEqual([
    'name|ms',
    'sort|5',
    'sort/threads:2|3',
    'n=4|2',
  ]);
});

it('takes the line below a line of group names as the header, and an empty field as missing', async () => {
  expect((await read('Input,,Output\nn,m,ms\n1,,5')).lines).toEqual(['n|m|ms', '1|-|5']);
});

it('loses no field of a ragged row or under a repeated name', async () => {
  const { lines, warnings } = await read('n,t,t\n1,2,3\n4,5\n6,7,8,9');
  expect(lines).toEqual(['n|t|t-3|column-4', '1|2|3|-', '4|5|-|-', '6|7|8|9']);
  expect(warnings).toContain('more or fewer fields');
});

it('keeps both a column and an assignment that disagree', async () => {
  expect((await read('n = 2\nn,ms\n1,5')).lines).toEqual(['n|n.output|ms', '1|2|5']);
});

it('takes no sentences for a table, and says that there is none', async () => {
  const { lines, warnings } = await read('Hello, world\nGoodbye, moon\nt=1');
  expect(lines).toEqual(['t', '1']);
  expect(warnings).toContain('no CSV table found');
});
