// Projects that use the many ways to load code. Each bench file writes what it saw to seen.json.
import { expect } from 'vitest';

/** A module that exports add(a, b). */
export const ADD_WASM = Buffer.from('AGFzbQEAAAABBwFgAn9/AX8DAgEABwcBA2FkZAAACgkBBwAgACABags=', 'base64');

/** The end of a bench file that saves an expression's value. */
export const saving = (expression) => `
  import { writeFileSync } from 'node:fs';
  export default { runs: 1, fn() {}, setup: async () => writeFileSync('seen.json', JSON.stringify(${expression})) };`;

/** Runs a project, which must load with no bundle, and returns what it saw. */
export async function seenIn(project, args, options) {
  const { points, stderr } = await project.measure(args, options);
  expect(points.map((point) => point.error)).toEqual([undefined]);
  expect(stderr).not.toMatch(/bundle|^Warning/m);
  return project.json('seen.json');
}

/** What every runtime runs by itself. */
export const PLAIN = {
  files: {
    'package.json': '{ "type": "module", "imports": { "#own": "./lib/own.js" } }',
    'lib/own.js': 'export const own = 1; export const url = import.meta.url;',
    'lib/two.cjs': 'module.exports = 2;',
    'lib/three.js': 'export default 3;',
    'lib/data.json': '{ "a": 4 }',
    'a.bench.js': `import { createRequire } from 'node:module';
      import { own, url } from '#own';
      import data from './lib/data.json' with { type: 'json' };
      const WIDTH = 64;
      const isConstant = () => { try { eval('WIDTH = 1'); return false; } catch { return WIDTH === 64; } };
      const [two, three] = ['two.cjs', 'three.js'].map((name) => ['.', 'lib', name].join('/'));
      ${saving(`{
        values: [own, createRequire(import.meta.url)(two), (await import(three)).default, data.a],
        constant: isConstant(),
        resolved: import.meta.resolve('./lib/own.js') === url,
      }`)}`,
  },
  seen: { values: [1, 2, 3, 4], constant: true, resolved: true },
};

/**
 * What tsx or a bundler runs, in a folder below the one that the command starts in. Each repair stands for a project:
 * - a package of a monorepo, whose own tsconfig Deno and Bun overlook, so that `Child` would be measured empty (copies);
 * - a library for Vite or tsup, with aliases, assets, and imports that have no extension (hooks);
 * - one that only `tsc` has ever compiled, and passes types on without saying `type` (facades for types);
 * - one that imports by name from a package that computes its exports, as lodash does (facades for CommonJS);
 * - one that is half moved to ES modules, and still uses `require` and `__dirname` (translation).
 */
export const TYPED = {
  files: {
    'app/base.json': '{ "compilerOptions": { "target": "es2022", "useDefineForClassFields": false } }',
    'app/tsconfig.json': `{ // comments are allowed
      "extends": "./base.json",
      "compilerOptions": { "experimentalDecorators": true, "jsx": "react", "jsxFactory": "h", "paths": { "@/*": ["./src/*"] } } }`,
    'app/src/index.ts': 'export { type Options, one } from "./one"; export * from "./two.js";',
    'app/src/one.ts': 'export interface Options { n: number }\nexport const one = 1;',
    'app/src/two.ts': 'import { Options } from "./one"; export enum Count { Two = 2 } export let options: Options;',
    'app/src/view.tsx': 'const h = (tag: string) => tag; export const view = <b />;',
    'app/src/old.cts': 'const old: number = 3; module.exports = { old };',
    'app/src/borrows.mjs': 'export const borrowed = [require("./data.json").a, __dirname.slice(-3)];',
    'app/src/data.json': '{ "a": 4 }',
    'app/src/latin.js': Buffer.from('export const latin = "größe";', 'latin1'),
    'app/src/note.txt': 'noted',
    'node_modules/computed/package.json': '{}',
    'node_modules/computed/index.js': 'for (const name of ["five", "six"]) exports[name] = name;',
    'node_modules/compiled/package.json': '{}',
    'node_modules/compiled/index.js':
      'Object.defineProperty(exports, "__esModule", { value: true });\nexports.default = () => 7;',
    'app/a.bench.tsx': `import { range } from 'sweepbench';
      import { Count, one, type Options } from '@/index';
      import { view } from './src/view';
      import { old } from './src/old.cjs';
      import { borrowed } from './src/borrows.mjs';
      import { a } from './src/data.json';
      import { latin } from './src/latin.js';
      import note from './src/note.txt';
      import { five } from 'computed';
      import * as computed from 'computed';
      import seven from 'compiled';
      const WIDTH: number = 64;
      const isConstant = () => { try { eval('WIDTH = 1'); return false; } catch { return WIDTH === 64; } };
      const marked: unknown[] = [];
      const mark = (_: object, name: string) => void marked.push(name);
      class Base { size: number; constructor() { this.size = 1000; } }
      class Child extends Base { size: number; @mark method() {} }
      ${saving(`{
        values: [range(0, 0).length, one, Count.Two, old, a, five, computed['s' + 'ix'], seven()],
        view, borrowed, latin, note, marked,
        size: new Child().size,
        constant: isConstant(),
        beside: import.meta.resolve('./src/data.json').endsWith('/app/src/data.json'),
      }`)}`,
  },
  seen: {
    values: [1, 1, 2, 3, 4, 'five', 'six', 7],
    view: 'b',
    borrowed: [4, 'src'],
    latin: 'größe',
    note: 'noted',
    marked: ['method'],
    size: 1000,
    constant: true,
    beside: true,
  },
};

/** A server with a registry of plug-ins, which ts-node or tsx runs as CommonJS. With two registries it would be measured empty. */
export const WRITTEN_FOR_COMMONJS = {
  files: {
    'registry.ts': `export const names: string[] = [];
      if (require.main === module) throw new Error('run as a script');`,
    'plugins/one.ts': 'import { names } from "../registry"; names.push("one");',
    'assigned.ts': 'import path = require("node:path"); export = path.basename(__filename);',
    'a.bench.ts': `import { names } from './registry';
      import assigned from './assigned';
      import os = require('node:os');
      require([__dirname, 'plugins', 'one'].join('/'));
      ${saving('[names, assigned, typeof os.cpus]')}`,
  },
  seen: [['one'], 'assigned.ts', 'function'],
};
