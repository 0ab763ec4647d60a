import { join } from 'node:path';
import { expect, it } from 'vitest';
import { UsageError } from '../../../../src/node/usage-error.js';
import { scratchFolder } from '../../scratch-folder.js';
import { collected } from '../collected.js';

function read(source: string) {
  const module = join(scratchFolder({ 'mine.mjs': source }), 'mine.mjs');
  return collected({ log: 'a=1\nb=2' }, { extractors: [module, 'auto'] });
}

it.each([
  ['one row', '(text) => ({ size: text.length })', ['size|a|b', '7|1|2']],
  ['several rows', 'async () => [{ i: 1n }, { i: [2] }]', ['i|a|b', '1|1|2', '[2]|1|2']],
  ['rows and the rest', '(text) => ({ rows: [{ i: 0 }], rest: text.slice(4) })', ['i|b', '0|2']],
  ['nothing', '() => {}', ['a|b', '1|2']],
])('takes %s from a module', async (_, source, lines) => {
  expect((await read(`export default ${source}`)).lines).toEqual(lines);
});

it.each([
  ['export const a = 1', /mine.mjs must default-export a function/],
  ['throw new Error("broken")', /cannot load extractor .*mine.mjs: broken/],
  ['export default () => { throw new Error("no luck") }', /mine.mjs failed on .*log: no luck/],
  ['export default () => 5', /it must return an object/],
])('names the module and the cause for: %s', async (source, message) => {
  const error = await read(source).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(UsageError);
  expect(error.message).toMatch(message);
});

it('lists the built-in extractors for an unknown name', async () => {
  await expect(collected({ log: '' }, { extractors: ['cvs'] })).rejects.toThrow('"cvs"; use auto, csv, json or');
});
