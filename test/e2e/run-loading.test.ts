import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { symlinkSync } from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { findExecutable } from '../../src/node/load/find/runtimes.js';
import { describeWith, serve } from './browsers.js';
import { ADD_WASM, PLAIN, saving, seenIn, TYPED, WRITTEN_FOR_COMMONJS } from './loading-projects.js';
import { createProject, describeInEach, PROCESS_RUNTIMES } from './project.js';

describeInEach(PROCESS_RUNTIMES, 'loading', (runtime) => {
  const flag = `--runtime ${runtime}`;

  it('leaves plain modules to the runtime, constants and computed names included', async () => {
    expect(await seenIn(createProject(PLAIN.files), flag)).toEqual(PLAIN.seen);
  });

  it('obeys the nearest tsconfig, and takes the liberties of a bundler file by file', async () => {
    expect(await seenIn(createProject(TYPED.files), flag)).toEqual(TYPED.seen);
  });

  it('finds every extension, and a package of the workspace', async () => {
    const project = createProject({
      'package.json': '{ "workspaces": ["packages/*"] }',
      'packages/lib/package.json': '{ "name": "lib", "type": "module", "exports": "./index.ts" }',
      'packages/lib/index.ts': 'export const name: string = "tsx";',
      'node_modules/.keep': '',
      'a.bench.cjs': 'module.exports = require("sweepbench").defineBenchmark({ fn: () => "cjs" });',
      'b.bench.cts': 'const name: string = "cts"; module.exports = { fn: () => name };',
      'c.bench.jsx':
        '/** @jsxRuntime classic */ /** @jsx h */ const h = (tag) => tag; export default { fn: () => <jsx /> };',
      'd.bench.tsx': 'import { name } from "lib"; export default { fn: () => name };',
    });
    symlinkSync(project.path('packages/lib'), project.path('node_modules/lib'), 'junction');
    const { points, stderr } = await project.measure(`--runs 1 ${flag}`);
    expect(points.map((point) => point.outputs[0])).toEqual(['cjs', 'cts', 'jsx', 'tsx']);
    expect(stderr).not.toContain('bundle');
  });

  it('takes a type that is passed on as if it were a value', async () => {
    const project = createProject({
      'types.ts': 'export interface Options { n: number }\nexport const one = 1;',
      'inner.ts': 'export * from "./types"; export type { Options as First, Options as Second } from "./types";',
      'index.ts': 'import { Options } from "./inner"; export { Options }; export { one, Second } from "./inner";',
      'a.bench.ts': 'import { one } from "./index"; export default { runs: 1, fn: () => one };',
    });
    const { points, stderr } = await project.measure(flag);
    expect(points[0].outputs).toEqual([1]);
    if (runtime !== 'bun') expect(stderr).not.toContain('bundle');
  });

  it('lets a worker thread run TypeScript', async () => {
    const project = createProject({
      'package.json': '{ "type": "module" }',
      'answer.ts': 'export enum Answer { It = 42 }',
      'thread.ts': `import { parentPort } from 'node:worker_threads';
        import { Answer } from './answer.ts';
        parentPort!.postMessage(Answer.It);`,
      'a.bench.js': `import { Worker } from 'node:worker_threads';
        const ask = () => new Promise((resolve, fail) =>
          new Worker(new URL('./thread.ts', import.meta.url)).on('message', resolve).on('error', fail));
        ${saving('await ask()')}`,
    });
    expect(await seenIn(project, flag)).toBe(42);
  });

  it.each([
    ['a syntax error', 'export const a = (;', /lib\.js:1:\d+: /],
    ['a missing file', '\nimport "./gone.js";', /lib\.js:2:\d+: Could not resolve/],
    ['a missing export', 'export const b = 1;', /a\.bench\.mjs:1:\d+: No matching export/],
    ['an error', 'export const a = 1;\nthrow new Error("no data");', /lib\.js:2: no data/],
  ])('lays %s in plain JavaScript at its file and line', async (_, text, message) => {
    const project = createProject({ 'lib.js': text, 'a.bench.mjs': 'import { a } from "./lib.js"; export default a;' });
    expect(await project.refusal(`run ${flag}`)).toMatch(message);
  });
});

/** An addon that exports the number 7. It declares what it uses, so that it needs no headers. */
const ADDON = `int napi_create_int32(void *env, int value, void **result);
  int napi_set_named_property(void *env, void *object, const char *name, void *value);
  void *napi_register_module_v1(void *env, void *exports) {
    void *seven;
    napi_create_int32(env, 7, &seven);
    napi_set_named_property(env, exports, "seven", seven);
    return exports;
  }`;

describeWith('cc', findExecutable(['cc']) !== null, "the project's own addon", () => {
  it('loads in every runtime, and is among the sources', async () => {
    const project = createProject({
      'addon.c': ADDON,
      'a.bench.cjs': 'const { seven } = require("./add" + "on"); module.exports = { runs: 1, fn: () => seven };',
    });
    const undefinedSymbols = process.platform === 'darwin' ? ['-undefined', 'dynamic_lookup'] : [];
    execFileSync('cc', ['-shared', '-fPIC', ...undefinedSymbols, '-o', 'addon.node', 'addon.c'], {
      cwd: project.path(''),
    });
    const { points, sweep } = await project.measure(`--runtime ${PROCESS_RUNTIMES}`);
    expect(points.map((point) => point.outputs[0])).toEqual([7, 7, 7]);
    expect(Object.keys(sweep.sources)).toEqual(['addon.node']);
    project.write('b.ts', 'import { seven } from "./addon.node"; export default { runs: 1, fn: () => seven };');
    expect((await project.measure('b.ts')).points[0].outputs).toEqual([7]);
  });
});

describeInEach(['deno'], 'loading', () => {
  it("follows deno.json's import map and workspace, .wasm imports, jsr: and npm:", async () => {
    const code = 'export const fromJsr = 5;';
    const checksum = `sha256-${createHash('sha256').update(code).digest('hex')}`;
    const registry = await serve({
      '/@mock/five/meta.json': '{ "scope": "mock", "name": "five", "versions": { "1.0.0": {} } }',
      '/@mock/five/1.0.0_meta.json': JSON.stringify({
        manifest: { '/mod.js': { size: code.length, checksum } },
        exports: { './sub': './mod.js' },
      }),
      '/@mock/five/1.0.0/mod.js': code,
    });
    onTestFinished(registry.close);
    const project = createProject({
      'app/deno.jsonc': `{ // comments are allowed
        "workspace": ["./member"], "imports": { "@/": "./src/", "five": "jsr:@mock/five@1" }, }`,
      'app/package.json': '{ "dependencies": { "six": "1" } }',
      'app/node_modules/six/package.json': '{ "name": "six", "version": "1.0.0" }',
      'app/node_modules/six/index.js': 'module.exports = 6;',
      'app/member/deno.json': '{ "name": "@app/member", "exports": "./mod.ts", "imports": { "#four": "./four.ts" } }',
      'app/member/mod.ts': 'export { four } from "#four";',
      'app/member/four.ts': 'export const four: number = 4;',
      'app/src/double.ts':
        'import { range } from "sweepbench"; export const double = (x: number) => range(1, 2).length * x;',
      'app/add.wasm': ADD_WASM,
      'app/a.bench.ts': `import { double } from '@/double.ts';
        import { add } from './add.wasm';
        import { four } from '@app/member';
        import { fromJsr } from 'five/sub';
        import { fromJsr as again } from 'jsr:@mock/five@1/sub';
        import six from 'npm:six@1';
        ${saving('[double(1), add(1, 2), four, fromJsr, again, six]')}`,
    });
    const env = { JSR_URL: registry.url, NPM_CONFIG_REGISTRY: registry.url, DENO_DIR: project.path('.cache') };
    expect(await seenIn(project, '--runtime deno', { env })).toEqual([2, 3, 4, 5, 5, 6]);
    expect(project.has('app/deno.lock')).toBe(false);
  });
});

describe('loading in Node', () => {
  it('keeps the text of plain JavaScript, and gives the threads and processes that it starts no loader', async () => {
    const text = '(n) => /* as written */ n % 0x40';
    const project = createProject({ 'a.bench.mjs': `const f = ${text}; ${saving('[String(f), process.execArgv]')}` });
    expect(await seenIn(project, '')).toEqual([text, expect.not.arrayContaining(['--import'])]);
  });

  it('translates a file that is found by a computed name, however it is asked for', async () => {
    const project = createProject({
      'lib/one.ts': 'export const one: number = 1;',
      'lib/two.ts': 'import { one } from "./one"; export const two = one + 1;',
      'a.bench.ts': `const at = (name: string) => [__dirname, 'lib', name].join('/');
        ${saving('[(await import(at("one"))).one, require(at("two")).two]')}`,
    });
    expect(await seenIn(project, '')).toEqual([1, 2]);
  });

  it('runs TypeScript that was written for CommonJS, with one instance of each module', async () => {
    const project = createProject(WRITTEN_FOR_COMMONJS.files);
    expect(await seenIn(project, '')).toEqual(WRITTEN_FOR_COMMONJS.seen);
  });

  it('bundles what it cannot load file by file, and says so', async () => {
    const project = createProject({
      'note.md': 'noted',
      'a.bench.mjs': 'import note from "./note.md" with { type: "text" }; export default { runs: 1, fn: () => note };',
    });
    const { points, stderr } = await project.measure('');
    expect(points[0].outputs).toEqual(['noted']);
    expect(stderr).toMatch(/a\.bench\.mjs is measured as a bundle.* node cannot load it/);
  });

  it('names emitDecoratorMetadata where a file relies on it', async () => {
    const project = createProject({
      'tsconfig.json': '{ "compilerOptions": { "experimentalDecorators": true, "emitDecoratorMetadata": true } }',
      'a.bench.ts':
        'const typed = () => { throw new Error("no type"); };\nclass A { @typed n = 1; }\nexport default {};',
    });
    expect(await project.refusal('run')).toMatch(/a\.bench\.ts:1: no type \(emitDecoratorMetadata is not supported/);
  });
});
