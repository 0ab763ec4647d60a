import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { foldersOf, refusalOf } from '../../../src/node/workers/served-folders.js';

const base = realpathSync(mkdtempSync(join(tmpdir(), 'served-')));
const at = (name) => join(base, name);
const STORE = '.home/app/node_modules/.pnpm';
for (const name of [
  '.home/app/package.json',
  '.home/app/bench/a.bench.js',
  '.home/app/data/rows.csv',
  '.home/app/.env',
  '.home/app/.git/config',
  '.home/app-secrets/key',
  `${STORE}/used@1/node_modules/used/lib/index.js`,
  `${STORE}/used@1/node_modules/used/core.wasm`,
  `${STORE}/used@1/node_modules/used/.npmrc`,
  `${STORE}/named@1/node_modules/named/font.woff`,
  'loose/b.bench.js',
  'loose/rows.csv',
]) {
  mkdirSync(dirname(at(name)), { recursive: true });
  writeFileSync(at(name), '');
}
symlinkSync(at(`${STORE}/named@1/node_modules/named`), at('.home/app/node_modules/named'), 'junction');
symlinkSync(at('.home/app-secrets'), at('.home/app/out'), 'junction');
symlinkSync(at('.home/app/.git'), at('.home/app/history'), 'junction');
afterAll(() => rmSync(base, { recursive: true }));

describe('the files that a page may read', () => {
  const modules = [at('.home/app/bench/a.bench.js'), at(`${STORE}/used@1/node_modules/used/lib/index.js`)];
  const folders = foldersOf(modules, at('.home/app/bench'));

  it.each([
    '.home/app/data/rows.csv',
    `${STORE}/used@1/node_modules/used/core.wasm`,
    '.home/app/node_modules/named/font.woff',
  ])('include %s', (name) => expect(refusalOf(folders, at(name))).toBeUndefined());

  it.each([
    ['.home/app/.env', /dot files/],
    ['.home/app/.git/config', /dot files/],
    ['.home/app/history/config', /dot files/],
    [`${STORE}/used@1/node_modules/used/.npmrc`, /dot files/],
    ['.home/app-secrets/key', /outside the project/],
    ['.home/app/out/key', /outside the project/],
    ['.home/app/data', /no such file/],
  ])('leave out %s', (name, reason) => expect(refusalOf(folders, at(name))).toMatch(reason));

  it('do not take in the temporary folder or the root because the command runs there', () => {
    for (const current of [tmpdir(), '/']) expect(foldersOf([at('loose/b.bench.js')], current)).toEqual([at('loose')]);
  });
});
