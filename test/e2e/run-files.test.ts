import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { createProject, describeInEach, PROCESS_RUNTIMES, RUNTIMES } from './project.js';

const outputsOf = ({ points }) => Object.fromEntries(points.map((point) => [point.case, point.outputs[0]]));

const IMPORTS = {
  'lib/local.ts': 'export enum Kind { One = 1 }\nexport function local(): number { return Kind.One; }',
  'lib/old.cjs': 'exports.old = () => 2;',
  'node_modules/modern/package.json': '{ "type": "module", "exports": "./index.js" }',
  'node_modules/modern/index.js': 'export const modern = () => 3;',
  'node_modules/classic/package.json': '{ "main": "index.js" }',
  'node_modules/classic/index.js': 'Object.assign(module.exports, { classic: () => 4 });',
  'all kinds.bench.ts': `
    import { defineBenchmark, range } from 'sweepbench';
    import { local } from './lib/local.js';
    import * as oldModule from './lib/old.cjs';
    import { modern } from 'modern';
    import * as classicModule from 'classic';
    const awaited: number = await Promise.resolve(5);
    const hasGetter = (module: object, name: string) => 'get' in Object.getOwnPropertyDescriptor(module, name)!;
    const callsDirectly = (fn: () => unknown) => !/\\w\\.\\w/.test(String(fn));
    console.log('logged at load');
    export default defineBenchmark({
      params: { n: range(1, 1) },
      agree: false,
      teardown: () => console.log('logged last'),
      cases: {
        values: () => [local(), oldModule.old(), modern(), classicModule.classic(), awaited],
        getters: () => [hasGetter(oldModule, 'old'), hasGetter(classicModule, 'classic')],
        direct: () => [callsDirectly(() => local()), callsDirectly(() => modern())],
        isolated: () => typeof document === 'undefined' || crossOriginIsolated,
      },
    });`,
};

describeInEach(RUNTIMES, 'a bench file', (runtime) => {
  it('may use TypeScript, top-level await and every kind of import, with no getter in a call', async () => {
    const project = createProject(IMPORTS);
    const run = await project.measure(`--runs 1 --runtime ${runtime}`);
    expect(outputsOf(run)).toEqual({
      values: [1, 2, 3, 4, 5],
      getters: [false, false],
      direct: [true, true],
      isolated: true,
    });
    expect(run.environments.map((environment) => environment.runtime)).toEqual([runtime]);
    expect(run.stderr).toContain('logged at load');
    expect(run.stderr.match(/logged last/g)).toHaveLength(4);
    expect(run.status).toBe(0);
    await project.expectNothingLeft();
  });

  it('has an error thrown at load laid at its file and line', async () => {
    const project = createProject({
      'lib/data.ts': 'type Unused = 1;\n\nexport function read(): never {\n  throw new Error("no data");\n}',
      'a.bench.ts': 'import { read } from "./lib/data";\nread();\nexport default { fn() {} };',
    });
    expect(await project.refusal(`run --runtime ${runtime}`)).toContain(`${join('lib', 'data.ts')}:4: no data`);
  });
});

describeInEach(PROCESS_RUNTIMES, 'a bench file', (runtime) => {
  it('knows where it is, and may be CommonJS or make its own require', async () => {
    const project = createProject({
      'package.json': '{ "type": "commonjs" }',
      'sub/data.json': '7',
      'sub/where.mjs': `import { readFileSync } from 'node:fs';
        export const read = () => +readFileSync(new URL('./data.json', import.meta.url), 'utf8');`,
      'a.bench.mts': `import { createRequire } from 'node:module';
        import { read } from './sub/where.mjs';
        const require = createRequire(import.meta.url);
        const process = 'a name of my own';
        export default [{ cases: { url: read } }, { cases: { own: () => [require('./sub/data.json'), process] } }];`,
      'b.bench.js': `const { defineBenchmark } = require('sweepbench');
        const { basename } = require('path');
        module.exports = defineBenchmark({ cases: { commonjs: () => basename(__dirname) } });`,
    });
    const run = await project.measure(`--runs 1 --runtime ${runtime}`);
    expect(outputsOf(run)).toEqual({ url: 7, own: [7, 'a name of my own'], commonjs: 'my project' });
  });

  it("has its own lines in a failed point's stack", async () => {
    const project = createProject({
      'a.bench.ts': 'type Unused = 1;\n\nexport default { fn() {\n  throw new Error(import.meta.url);\n} };',
    });
    const { points, status } = await project.measure(`--runs 1 --runtime ${runtime}`);
    expect(points[0].error.stack).toContain('a.bench.ts:4:');
    expect(status).toBe(1);
  });
});

describe('a bench file saved on Windows', () => {
  it('may be UTF-16, with its extension in capitals', async () => {
    const text = Buffer.from('\ufeffexport default {\r\n  fn: (): string => "größe",\r\n};', 'utf16le');
    expect(outputsOf(await createProject({ 'A.TS': text }).measure('A.TS --runs 1'))).toEqual({ default: 'größe' });
  });
});

describe('a mistake in a bench file', () => {
  it.each([
    ['a syntax error', '\nexport default { fn( };', /a\.bench\.ts:2:\d+: /],
    ['no default export', 'export const a = 1;', /a\.bench\.ts:1: there is no default export/],
    ['a missing import', '\nimport "./gone.js";\nexport default {};', /a\.bench\.ts:2:\d+: Could not resolve/],
    ['an unknown key', '\nexport default {\n  fn() {},\n  parms: {},\n};', /a\.bench\.ts:4: unknown key "parms"/],
    ['a wrong setting', 'export default {\n  fn() {},\n  runs: 0,\n};', /a\.bench\.ts:3: runs must be/],
    ['an empty axis', 'export default { fn() {}, params: {\n n: [] } };', /a\.bench\.ts:2: params\.n is empty/],
    ['no function', '\n\nexport default {};', /a\.bench\.ts:3: a definition needs either fn or cases/],
    ['a wrong range', 'import { range } from "sweepbench";\nexport default range(0, 1, 0);', /a\.bench\.ts:2: step/],
    ['an exit at load', 'process.exit(3);\nexport default {};', /a\.bench\.ts: the process exited with status 3/],
  ])('is named with its place: %s', async (_, text, message) => {
    expect(await createProject({ 'a.bench.ts': text }).refusal('run')).toMatch(message);
  });
});
