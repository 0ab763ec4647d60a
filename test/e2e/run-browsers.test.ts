import { chmodSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { delimiter } from 'node:path';
import { expect, it } from 'vitest';
import { findRuntime } from '../../src/node/load/find/runtimes.js';
import { BROWSERS, createProject, describeInEach } from './project.js';

/** A module that exports `add`. */
const WASM = Buffer.from('AGFzbQEAAAABBwFgAn9/AX8DAgEABwcBA2FkZAAACgkBBwAgACABags=', 'base64');

const BESIDE = {
  'package.json': '{}',
  '.env': 'secret',
  '../outside.txt': 'secret',
  'data/ä #1.txt': 'rows',
  'node_modules/adder/package.json': '{ "type": "module", "main": "lib/index.js" }',
  'node_modules/adder/lib/index.js': `export const load = async () =>
    (await WebAssembly.instantiateStreaming(fetch(new URL('../add.wasm', import.meta.url)))).instance.exports;`,
  'node_modules/adder/add.wasm': WASM,
  'bench/styles/box.css': 'body { width: 123px; background: url(./dot.svg) }',
  'bench/styles/dot.svg': '<svg/>',
  'bench/module-worker.ts': "import { load } from 'adder'; const n: number = (await load()).add(2, 3); postMessage(n);",
  'bench/classic-worker.js': "importScripts('./classic-part.js'); postMessage(part);",
  'bench/classic-part.js': 'var part = 6;',
  'bench/a.bench.js': `
    import { load } from 'adder';
    import './styles/box.css';
    const beside = (name) => new URL(name, import.meta.url);
    const ask = (name, type) => new Promise((resolve, reject) =>
      Object.assign(new Worker(beside(name), { type }), { onmessage: ({ data }) => resolve(data), onerror: reject }));
    const status = async (address) => (await fetch(address)).status;
    const style = () => getComputedStyle(document.body);
    export default [{ runs: 1, memory: false, agree: false, cases: {
      wasm: async () => (await load()).add(1, 2),
      data: async () => (await fetch(beside('../data/' + encodeURIComponent('ä #1.txt') + '?v=1'))).text(),
      workers: async () => [await ask('./module-worker.ts', 'module'), await ask('./classic-worker.js')],
      styles: async () => [style().width, await status(/"(.*)"/.exec(style().backgroundImage)[1])],
      refused: () => Promise.all(['../.env', '../../outside.txt', '..%2f..%2foutside.txt'].map(beside).map(status)),
      mode: () => process.env.NODE_ENV,
    } }];`,
};

const CPU = `
  const cases = {
    busy() { let sum = 0; for (let i = 0; i < 2e7; i++) sum = (sum * 31 + i) | 0; return sum; },
    sleeps: () => new Promise((resolve) => setTimeout(resolve, 100)),
  };
  export default [
    { name: 'fixed', runs: 4, warmup: 1, memory: false, agree: false, cases },
    { name: 'quick', maxTimeMs: 2000, memory: false, setup: () => 'a,b'.repeat(99), fn: (text) => text.split(',') },
  ];`;

const byCase = ({ points }, read) => Object.fromEntries(points.map((point) => [point.case, read(point)]));

describeInEach(BROWSERS, 'a page', (runtime) => {
  it('gets the files beside its modules, no others, and the mode of the command', async () => {
    const env = { NODE_ENV: 'production' };
    const run = await createProject(BESIDE).measure(`bench/a.bench.js --runtime ${runtime}`, { env });
    expect(byCase(run, (point) => point.error?.message ?? point.outputs[0])).toEqual({
      wasm: 3,
      data: 'rows',
      workers: [5, 6],
      styles: ['123px', 200],
      refused: [404, 404, 404],
      mode: 'production',
    });
    expect(run.stderr).toContain('.env is not served to the page: dot files are hidden');
    expect(run.environments).toMatchObject([{ runtime, nodeEnv: 'production' }]);
  });

  it.runIf(runtime === 'chromium' || process.platform === 'linux')('has its CPU time read', async () => {
    const run = await createProject({ 'a.bench.js': CPU }).measure(`--no-isolate --runtime ${runtime}`);
    const { busy, sleeps, default: quick } = byCase(run, ({ cpu, wall }) => cpu && cpu.estimate / wall.estimate);
    const { missing } = run.environments[0];
    expect(missing.cpu).toBeUndefined();
    expect(sleeps).toBeLessThan(0.2);
    // How near to 1 depends on what else the machine does, and is a target of `npm run bench`.
    expect(busy).toBeGreaterThan(3 * sleeps);
    expect(quick).toBeGreaterThan(0.02);
    expect(Math.max(busy, quick)).toBeLessThan(2.5);
  });
});

const GARBAGE = `
  const kept = [0];
  const make = (count, one) => () => { for (let i = 0; i < count; i++) kept[0] = one(); kept[0] = 0; };
  const cases = { arrays: make(12000, () => new Array(1000)), buffers: make(4800, () => new Uint8Array(9901)) };
  export default [
    { runs: 5, agree: false, cases },
    { maxTimeMs: 3000, precision: 0.5, cases: { large: make(600, () => new Array(20000)) } },
  ];`;

describeInEach(['chromium'], 'a page', (runtime) => {
  const env = { SWEEPBENCH_CHROMIUM: '' };
  const SIMPLE = { 'a.bench.js': 'export default { runs: 1, fn: () => String(process.env.NODE_ENV) };' };

  it('has 48 MB of garbage counted across collections', async () => {
    const run = await createProject({ 'a.bench.js': GARBAGE }).measure(`--no-isolate --runtime ${runtime}`);
    expect(run.points).toHaveLength(3);
    for (const point of run.points) expect(Math.abs(point.memory.allocated / 48e6 - 1), point.case).toBeLessThan(0.05);
  });

  it('is opened by the next browser found, after the words of one that cannot start', async () => {
    const project = createProject({ ...SIMPLE, 'tools/chromium': '#!/bin/sh\necho "No usable sandbox!" >&2\nexit 1' });
    chmodSync(project.path('tools/chromium'), 0o755);
    symlinkSync(findRuntime(runtime), project.path('tools/chrome'));
    const PATH = `${project.path('tools')}${delimiter}${process.env.PATH}`;
    const run = await project.measure(`--runtime ${runtime}`, { env: { ...env, PATH, NODE_ENV: undefined } });
    expect(run.points).toMatchObject([{ status: 'ok', outputs: ['undefined'] }]);
    expect(run.stderr.match(/tools.chromium: No usable sandbox!\nUsing .* instead/g)).toHaveLength(1);

    const named = { SWEEPBENCH_CHROMIUM: project.path('tools/chromium') };
    expect(await project.refusal(`run --runtime ${runtime}`, { env: named })).toContain('No usable sandbox!');
  });

  it('leaves nothing in a temporary folder with a long path', async () => {
    const project = createProject(SIMPLE);
    const TMPDIR = project.path('long'.repeat(30));
    mkdirSync(TMPDIR);
    expect((await project.measure(`--runtime ${runtime}`, { env: { TMPDIR } })).status).toBe(0);
    await expect.poll(() => readdirSync(TMPDIR), { timeout: 30_000 }).toEqual([]);
  });
});
