import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, expect, it } from 'vitest';
import { INSTALLED } from './installed.js';
import { CLI } from './project.js';

const run = promisify(execFile);
const folder = mkdtempSync(join(tmpdir(), 'sweepbench-examples-'));
afterAll(() => rmSync(folder, { recursive: true }));

// Beside the installed package, their imports lead to that.
cpSync('examples', join(INSTALLED, 'examples'), { recursive: true });
const example = (name) => join(INSTALLED, 'examples', name);
mkdirSync(example('node_modules'));
symlinkSync(resolve('node_modules/assemblyscript'), example('node_modules/assemblyscript'));

async function measure(name, ...flags) {
  const { stdout } = await run(process.execPath, [
    CLI,
    'run',
    example(`${name}.bench.ts`),
    '--format',
    'json',
    ...flags,
  ]);
  return JSON.parse(stdout).points;
}

const codes = (points) => points.flatMap((point) => point.warnings.map((warning) => warning.code));

it('npm start shows progress, prints a table that fits, and saves a result', async () => {
  const { stdout, stderr } = await run('npm', ['start', '--silent']);
  expect(stderr).toContain('24/24 points');
  expect(stdout).toMatch(/kind=repeats, n=4096\n├ set /);
  expect(Math.max(...stdout.split('\n').map((line) => line.length))).toBeLessThanOrEqual(100);
  const { points } = JSON.parse(readFileSync('results/dedupe.json', 'utf8'));
  expect(points.filter((point) => point.wall.estimate > 0)).toHaveLength(24);
  expect(codes(points)).not.toContain('outputs-differ');
});

it('the compression example records sizes that fall with the level', async () => {
  const sizes = (await measure('compression', '--runs', '2')).map((point) => point.metrics.bytes);
  expect(sizes).toHaveLength(4);
  expect(sizes[3]).toBeLessThan(sizes[0]);
});

it('the async example gets the same digests both ways', async () => {
  const points = await measure('async', '--runs', '2');
  expect(points.map((point) => point.outputs[0].length)).toEqual([1, 1, 4, 4, 16, 16]);
  expect(codes(points)).not.toContain('outputs-differ');
});

it('the start-up example times first calls', async () => {
  const points = await measure('start-up', '--runs', '2');
  expect(points.map(({ mode, calls }) => [mode, calls])).toEqual(Array(3).fill(['first-call', 2]));
});

it('the load example never serves more than its pool allows', async () => {
  const points = await measure('load', '--concurrency', '2,16', '--processes', '1');
  expect(points.map(({ params }) => params.concurrency)).toEqual([2, 16]);
  expect(points[1].wall.estimate).toBeGreaterThan(2.2e6);
  expect(points[1].latency.p50).toBeGreaterThan(35e6);
});

it('the leak example warns of the forgetful case alone', async () => {
  const points = await measure('leak', '--precision', '50%', '--max-time', '2000');
  expect(points.map((point) => codes([point]).includes('leak'))).toEqual([true, false]);
});

it('the WebAssembly example agrees with its twin', async () => {
  const points = await measure('wasm', '--runs', '1');
  expect(points.map((point) => point.outputs[0])).toEqual([5, 5, 55, 55, 610, 610, 6765, 6765]);
});

it('the Deno script runs with no permissions', async () => {
  const env = { ...process.env, DENO_NO_UPDATE_CHECK: '1' };
  const { stdout } = await run('node_modules/.bin/deno', ['run', example('deno-script.ts')], { env });
  expect(stdout).toMatch(/^deno .*n=1000\n├ structuredClone /s);
});

it('the command sweep collects a row a run, with its level', async () => {
  const { stdout } = await run('sh', ['examples/command-sweep.sh', folder]);
  const [header, ...rows] = stdout.trim().split(/\r?\n/).slice(-7);
  expect(header.split(',').sort()).toEqual(['bytes', 'data-file-path', 'level']);
  expect(rows.filter((row) => /^\d+,\d+,.*out_\d\.txt$/.test(row))).toHaveLength(6);
});
