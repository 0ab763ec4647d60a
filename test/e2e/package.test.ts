import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { describeInBrowser, describeWith, launch, serve } from './browsers.js';
import { BUNDLERS } from './bundlers.js';
import { TARBALL } from './installed.js';
import { NPM_INSTALL, userEnvironment } from './npm.js';
import { VERSIONS_FOLDER } from './versions.js';

const JEST = join(VERSIONS_FOLDER, 'jest', 'bin', 'jest.js');
const INSTALL_TIMEOUT_MS = 900_000;

const root = mkdtempSync(join(tmpdir(), 'sweepbench-package-'));
const tool = (name) => resolve('node_modules/.bin', name);
const env = userEnvironment();
const run = async (cwd, command, ...args) =>
  (
    await promisify(execFile)(command, args, { cwd, env: { ...env, DENO_NO_UPDATE_CHECK: '1' }, maxBuffer: 1e8 }).catch(
      (error) => {
        throw new Error(`${error.message}\n${error.stdout}`);
      },
    )
  ).stdout;

/** The README's snippets of JavaScript, by the file name in their first line. */
const snippets = new Map(
  [...readFileSync('README.md', 'utf8').matchAll(/```js\n(\/\/ (\S+)\n.*?)```/gs)].map(([, code, name]) => [
    name,
    code,
  ]),
);

async function install(name, specifier) {
  const folder = join(root, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  await run(folder, 'npm', ...NPM_INSTALL, specifier);
  for (const [file, code] of snippets) writeFileSync(join(folder, file), code);
  return folder;
}

async function expectReadmeToWork(app) {
  expect([...snippets.keys()]).toEqual(['dedupe.bench.mjs', 'sort.mjs']);
  expect(readFileSync('README.md', 'utf8').match(/```(js|ts)/g)).toHaveLength(snippets.size);
  expect(await run(app, process.execPath, 'sort.mjs')).toMatch(/n=1000\n├ array .*\n└ typed /);
  expect(await run(app, 'npx', '--no', 'sweepbench', 'run', '--runs', '2', '--save', 'report.html')).toMatch(
    /n=1000\n├ set .*\n└ filter /,
  );
  expect(readFileSync(join(app, 'report.html'), 'utf8')).toMatch(/^<!doctype html>/i);
}

let app;
beforeAll(async () => {
  app = await install('from tarball', TARBALL);
}, INSTALL_TIMEOUT_MS);
afterAll(() => rmSync(root, { recursive: true, force: true }));

describe('installed from a tarball', () => {
  it('the README works', () => expectReadmeToWork(app));

  it('it holds only what users need', async () => {
    const packed = (await run(root, 'tar', '-tzf', TARBALL)).trim().split('\n');
    const needed =
      /^package\/(dist\/.*\.(c?js|d\.ts|json)|docs\/[\w-]+\.md|schema\/.*|README\.md|LICENSE|package\.json)$/;
    expect(packed.filter((file) => !needed.test(file))).toEqual([]);
    expect(packed).toContain('package/schema/result.schema.json');
  });

  it.each([
    ['Node', [process.execPath], 'mjs'],
    ['Node', [process.execPath], 'cjs'],
    ['Deno', [tool('deno'), 'run', '--allow-read', '--allow-write'], 'mjs'],
    ['Bun', [tool('bun')], 'mjs'],
  ])('every entry loads in %s (%j, .%s)', async (name, command, extension) => {
    const entries = {
      '{ benchmark }': 'sweepbench',
      '{ toHTML }': 'sweepbench/html',
      '{ load, save }': 'sweepbench/node',
    };
    const imports = Object.entries(entries).map(([names, from]) =>
      extension === 'cjs' ? `const ${names} = require('${from}');` : `import ${names} from '${from}';`,
    );
    const body = `benchmark({ runs: 1, fn: () => 7 }).then(async (result) => {
      await Promise.all([save(result, '${name}.json'), save(result, '${name}.html')]);
      console.log(JSON.stringify([(await load('${name}.json')).points[0].outputs, toHTML(result).length > 1e5]));
    });`;
    writeFileSync(join(app, `entries.${extension}`), [...imports, body].join('\n'));
    expect(await run(app, ...command, `entries.${extension}`)).toBe('[[7],true]\n');
  });

  it.each([
    ['nodenext', 'nodenext', 'mts'],
    ['nodenext', 'nodenext', 'cts'],
    ['bundler', 'preserve', 'ts'],
  ])('types resolve and flow under %s (%s, .%s)', async (resolution, module, extension) => {
    cpSync('test/e2e/fixtures/types.ts', join(app, `types.${extension}`));
    const flags = ['--noEmit', '--strict', '--target', 'es2022', '--module', module, '--moduleResolution', resolution];
    expect(await run(app, tool('tsc'), ...flags, `types.${extension}`)).toBe('');
  });

  describeWith('Jest (npm run install:versions)', existsSync(JEST), 'under Jest with no configuration', () => {
    it('every entry can be required', async () => {
      const test = `const { benchmark } = require('sweepbench');
        const { toHTML } = require('sweepbench/html');
        const { load, save } = require('sweepbench/node');
        test('measures', async () => {
          const result = await benchmark({ params: { n: [7] }, runs: 3, fn: ({ n }) => [n] });
          await Promise.all([save(result, 'jest.json'), save(result, 'jest.html')]);
          expect((await load('jest.json')).points[0].outputs[0]).toEqual([7]);
          expect(result.environments[0].runtime).toBe('node');
          expect(toHTML(result)).toContain('<!doctype html>');
        }, 120_000);`;
      writeFileSync(join(app, 'entries.test.js'), test);
      expect(JSON.parse(await run(app, process.execPath, JEST, '--json'))).toMatchObject({ numPassedTests: 1 });
    });
  });

  it('`require` and `import` share one copy in Node', async () => {
    const script = "import('sweepbench').then(({ range }) => console.log(range === require('sweepbench').range))";
    expect(await run(app, process.execPath, '-e', script)).toMatch(/true/);
  });

  it('publint and attw find nothing', async () => {
    expect(await run(root, tool('publint'), 'run', TARBALL, '--strict')).not.toMatch(/Errors|Warnings/);
    expect(await run(root, tool('attw'), TARBALL, '--exclude-entrypoints', 'vitest')).toContain('No problems found');
    // Vitest imports its provider, and cannot be required itself.
    await run(root, tool('attw'), TARBALL, '--entrypoints', 'vitest', '--profile', 'esm-only');
  });
});

describeInBrowser('chromium', 'an app that imports the package', () => {
  let browser;
  beforeAll(async () => {
    browser = await launch('chromium');
    const code = `import { benchmark, range, toTable } from 'sweepbench';
      globalThis.table = benchmark({ params: { n: range(1, 2) }, fn: ({ n }) => 'x'.repeat(n), maxTimeMs: 50 }).then(toTable);`;
    writeFileSync(join(app, 'main.js'), code);
  });
  afterAll(() => browser?.close());

  it.each(Object.keys(BUNDLERS))('builds with no warning under %s, and runs under a strict policy', async (name) => {
    expect(await BUNDLERS[name](join(app, 'main.js'), join(app, name))).toEqual([]);
    const files = {
      '/': '<script type="module" src="/app.js"></script>',
      '/app.js': readFileSync(join(app, name, 'app.js')),
    };
    const server = await serve(files, { 'content-security-policy': "script-src 'self' 'wasm-unsafe-eval'" });
    const page = await browser.newPage();
    await page.goto(server.url, { timeout: 0 });
    expect(await page.evaluate(() => globalThis.table)).toMatch(/^chromium.*n=2 .* [nµm]s /s);
    server.close();
  });
});
