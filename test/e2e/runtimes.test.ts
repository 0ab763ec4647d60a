import { execFile } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { describeInBrowser, launch, serve } from './browsers.js';
import { exercise } from './exercise.js';
import { entry, INSTALLED } from './installed.js';
import { describeInVersions, NODES, OLD_DENO } from './versions.js';

const run = promisify(execFile);
const env = { ...process.env, DENO_NO_UPDATE_CHECK: '1' };
const inProcess = async (command, ...args) => JSON.parse((await run(command, args, { env })).stdout);

for (const name of ['exercise.js', 'exercise-script.js']) cpSync(join('test/e2e', name), join(INSTALLED, name));
const SCRIPT = join(INSTALLED, 'exercise-script.js');

let reference;
beforeAll(async () => {
  reference = await inProcess(process.execPath, SCRIPT);
});

/** `figures` are the ones that the runtime has; every other must be null, with a reason. */
function expectSound({ bits, result, load, aborted }, runtime, figures) {
  expect(bits).toEqual(reference.bits);
  expect(aborted.complete).toBe(false);
  expect(load).toMatchObject({ point: { params: { concurrency: 3 }, status: 'ok' }, mostInFlight: 3, inFlight: 0 });
  expect(load.point.latency.p50).toBeGreaterThan(140e6);
  const [environment] = result.environments;
  expect(environment).toMatchObject({ runtime, version: expect.stringMatching(/^\d/) });
  expect(environment.clockResolutionNs).toBeGreaterThan(0);
  expect(result.points.map((point) => point.status)).toEqual(['ok', 'ok', 'ok', 'error']);
  for (const point of result.points.slice(0, 3)) {
    expect(point.wall.estimate).toBeGreaterThan(0);
    expect(point.warnings.map((warning) => warning.code)).not.toContain('outputs-differ');
  }
  const [array, , leak] = result.points;
  const found = {
    cpu: array.cpu?.estimate,
    allocated: array.memory?.allocated,
    peak: array.memory?.peak,
    retained: leak.memory?.retained,
  };
  for (const [figure, value] of Object.entries(found)) {
    if (!figures.includes(figure))
      expect([value ?? null, environment.missing[figure]]).toEqual([null, expect.any(String)]);
    else expect(value, figure).toBeGreaterThan(figure === 'cpu' ? 0 : 15_000);
  }
}

const ALL = ['cpu', 'allocated', 'peak', 'retained'];

describe('the built bundle', () => {
  it('runs in Node', () => expectSound(reference, 'node', ALL));

  it('runs in Deno with no permissions', async () => {
    expectSound(await inProcess('node_modules/.bin/deno', 'run', SCRIPT), 'deno', ALL);
  });

  it('runs in Bun', async () => {
    expectSound(await inProcess('node_modules/.bin/bun', SCRIPT), 'bun', ['cpu', 'retained']);
  });

  it('keeps the calling loop from being inlined into the code that times it', async () => {
    const script = "await (await import('sweepbench')).benchmark({ fn: () => 1, runs: 30_000, memory: false })";
    const flags = ['--trace-turbo-inlining', '--no-concurrent-recompilation', '--input-type=module'];
    const { stdout } = await run(process.execPath, [...flags, '-e', script], { cwd: INSTALLED, maxBuffer: 1e8 });
    expect(stdout).toMatch(/^Inlining .* into .*timeCalls/m);
    expect(stdout.match(/^Inlining .*callLoop.* into .*(timeCalls|runLoop)/gm)).toBeNull();
  });

  it('says that it needs WebAssembly where there is none', async () => {
    await expect(inProcess(process.execPath, '--jitless', SCRIPT)).rejects.toThrow(/needs WebAssembly/);
  });

  it('imports nothing, and leaves nothing in an app that uses nothing', () => {
    expect(readFileSync(entry('index.js'), 'utf8')).not.toMatch(/^import |\bimport\(|['"]node:|\brequire\(/m);
    const stdin = { contents: readFileSync(entry('index.js'), 'utf8').replace(/^export {.*$/m, '') };
    expect(buildSync({ stdin, bundle: true, minify: true, format: 'esm', write: false }).outputFiles[0].text).toBe('');
  });

  // The aim is 25 kB, and the `size` benchmark reports that it is missed. This keeps the gap from growing.
  it('adds at most 35 kB, gzipped, to an app that measures', () => {
    const stdin = { contents: "export { benchmark, range, toJSON } from 'sweepbench';", resolveDir: INSTALLED };
    const [{ contents }] = buildSync({ stdin, bundle: true, minify: true, format: 'esm', write: false }).outputFiles;
    expect(gzipSync(contents).length).toBeLessThanOrEqual(35_000);
  });
});

describeInVersions([...NODES, OLD_DENO], 'the built bundle', ({ runtime, path, number }) => {
  it('runs', async () => {
    const seen = await inProcess(path, ...(runtime === 'deno' ? ['run'] : []), SCRIPT);
    expect(seen.result.environments[0].version.startsWith(`${number}.`)).toBe(true);
    expectSound(seen, runtime, runtime === 'deno' ? ['cpu'] : ALL);
  });
});

const files = () => ({
  '/': '<!doctype html><script src="/global.js"></script><script src="/page.js"></script>',
  '/global.js': readFileSync(entry('sweepbench.global.js')),
  '/index.js': readFileSync(entry('index.js')),
  '/page.js': `globalThis.seen = location.search
    ? new Promise((resolve) => { new Worker('/worker.js', { type: 'module' }).onmessage = ({ data }) => resolve(data); })
    : (${exercise})(sweepbench).catch((error) => JSON.stringify(error.message));`,
  '/worker.js': `import * as sweepbench from '/index.js'; postMessage(await (${exercise})(sweepbench));`,
});

for (const name of ['chromium', 'firefox']) {
  describeInBrowser(name, `the built bundle in ${name}`, () => {
    let browser;
    beforeAll(async () => {
      browser = await launch(name);
    });
    afterAll(() => browser?.close());

    async function visit(path, policy) {
      const server = await serve(files(), policy && { 'content-security-policy': policy });
      const page = await browser.newPage();
      try {
        await page.goto(server.url + path, { timeout: 0 });
        return JSON.parse(await page.evaluate(() => globalThis.seen));
      } finally {
        await page.close();
        server.close();
      }
    }
    const figures = name === 'chromium' ? ['allocated', 'peak', 'retained'] : [];

    it('runs from a script tag', async () => expectSound(await visit('/'), name, figures));

    it('runs as a module in a worker', async () => expectSound(await visit('/?worker'), name, []));

    it('runs where eval is forbidden', async () => {
      expectSound(await visit('/', "script-src 'self' 'wasm-unsafe-eval'"), name, figures);
    });

    it('says what to allow where Wasm is forbidden', async () => {
      expect(await visit('/', "script-src 'self'")).toContain("allow 'wasm-unsafe-eval'");
    });
  });
}
