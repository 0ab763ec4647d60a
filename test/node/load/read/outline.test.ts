import { expect, it } from 'vitest';
import { outlineOf, takenFrom } from '../../../../src/node/load/read/outline.js';
import { importsReplaced, withLateImports } from '../../../../src/node/load/translate/late-imports.js';
import { formatOfTyped } from '../../../../src/node/load/translate/module-format.js';

it('says what is taken from a module, whatever comments, strings and types say', () => {
  const text = `import one, { a, b as c, type T } from './x'; import type { U } from './x';
    // import { commented } from './x';
    export { d as e } from './x'; export { c }; export * from './y'; export const [f, { g }] = [one, a, "import { s } from './x'"];`;
  expect(takenFrom({ path: '/a.ts', text }, './x')).toEqual({
    names: ['default', 'a', 'b', 'd'],
    passedOn: ['b', 'd'],
    defaultAs: 'one',
    whole: false,
  });
  const { exports, exportsAllOf } = outlineOf('/a.ts', text);
  expect([exports, exportsAllOf]).toEqual([['e', 'c', 'f', 'g'], ['./y']]);
});

it.each([
  ['require("a")', true],
  ['({ require })', true],
  ['/* require("a") */ x.require("a"); ({ require: 1 })', false],
  ['const require = make(); require("a")', false],
  ['typeof require === "function" && require("a")', false],
])('knows whether %s needs a require', (text, needs) => {
  expect(outlineOf('/a.mjs', text).globals.has('require')).toBe(needs);
});

it('tells computed imports from fixed ones, in JSX too', () => {
  const text =
    // biome-ignore lint/suspicious/noTemplateCurlyInString: it is a script's text.
    'import("./a"); import(`./b`); import(`./c/${x}.js`); import("./d/" + x + y); <p>import(z){import(x)}</p>';
  expect(outlineOf('/a.js', text).computedImports.sort()).toEqual(['', './c/', './d/']);
});

it('says nothing of a script with a mistake', () => {
  expect(outlineOf('/a.ts', 'export const a = (;').exports).toEqual([]);
});

it.each([
  ['export = 1;', 'commonjs'],
  ['exports.a = 1; export type T = 1;', 'commonjs'],
  ['const note = "module.exports = 1"; // exports.a = 1', 'module'],
  ['const { exports } = instance; exports.count = 0; exports.total.value = 0;', 'module'],
  ['module.exports = 1; export const a = 1;', 'module'],
])('runs the TypeScript %s as %s', (text, format) => {
  expect(formatOfTyped('/a.ts', text)).toBe(format);
});

it('makes imports of writers late, and keeps the lines and the other names', async () => {
  const code = `import fs, {\n  writeFileSync as write, existsSync } from 'fs';\nexport default [fs.existsSync === existsSync, write];`;
  expect([importsReplaced('/a.js', code), importsReplaced('/a.js', `/* ${code} */`)]).toEqual([true, false]);
  expect(importsReplaced('/b.js', 'import * as fs from "fs"; const { writeFileSync } = fs;')).toBe(true);
  const late = withLateImports(code);
  const [isSame, write] = (await import(`data:text/javascript,${encodeURIComponent(late)}`)).default;
  expect([late.split('\n').length, isSame, write.name]).toEqual([3, true, 'write']);
});
