import { expect, it } from 'vitest';
import { collected } from '../collected.js';

const read = (text: string, extractors = ['json']) => collected({ log: text }, { extractors });

it('gives a row a line, with dotted keys for nested objects and numbers as written', async () => {
  const text = '{"id": 18446744073709551615, "t": {"50": 1.50}, "7": [1, "a\\"2"]}\n{"id": null, "t": {"50": NaN}}';
  expect((await read(text)).lines).toEqual(['id|t.50|7', '18446744073709551615|1.50|[1,"a\\"2"]', '-|NaN|-']);
});

it('leaves the other lines to the next extractor', async () => {
  expect((await read('gpu = a1\n{"note": "x=1"}', ['json', 'auto'])).lines).toEqual(['note|gpu', 'x=1|a1']);
});

it('reads a file that is one indented document', async () => {
  expect((await read(JSON.stringify([{ a: true }, { a: 2 }], null, 2))).lines).toEqual(['a', 'true', '2']);
});

it('names a line that is cut short', async () => {
  const { lines, warnings } = await read('{"a": 1}\n{"a": "b');
  expect(lines).toEqual(['a', '1']);
  expect(warnings).toContain('line 2 is not valid JSON');
});
