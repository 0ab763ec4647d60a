import { symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { BRIEFLY, foreignProject, namesOf } from './other-tools-project.js';
import { describeInEach, PROCESS_RUNTIMES, until } from './project.js';

const MARK = `process.getBuiltinModule('fs').writeFileSync('ran.txt', '')`;
const mitata = (body) => `import { bench, group, measure, run } from 'mitata'; ${body}; await run();`;

describe('a search', () => {
  test('finds benchs/ and its like unasked, and takes any folder that is named', async () => {
    const file = mitata(`bench('x', () => {})`);
    const project = foreignProject({ 'benchs/a.mjs': file, 'src/__microbenchmarks__/b.mjs': file, 'misc/c.mjs': file });
    expect(namesOf(await project.measure(BRIEFLY))).toEqual(['a / x', 'b / x']);
    expect(namesOf(await project.measure(`misc ${BRIEFLY}`))).toEqual(['c / x']);
  });

  test('calls the groups of index.js after its folder, or their functions', async () => {
    const project = foreignProject({
      'bench/sort/index.mjs': mitata(`bench('a', () => {}); bench('b', () => {})`),
      'bench/index.mjs': mitata(
        `await measure(function parse() {}); group(function print() { bench('c', () => {}); })`,
      ),
    });
    expect(namesOf(await project.measure(BRIEFLY))).toEqual(['parse / parse', 'print / c', 'sort / a', 'sort / b']);
    // As it was called in filters that people have written.
    expect(namesOf(await project.measure(`bench/sort --filter index ${BRIEFLY}`))).toEqual(['sort / a', 'sort / b']);
  });
});

describe('what cannot be measured is named, and not run', () => {
  test.each([
    [`require('nanobench')('a', () => {}); ${MARK};`, /it is written for nanobench, which is not supported/],
    [`module.exports = require('cronometro')({}); ${MARK};`, /it is written for cronometro/],
    [
      `new (require('worker_threads').Worker)('./other.js'); ${MARK};`,
      /It uses worker_threads, but benchmarks in threads/,
    ],
    [`console.time(); ${MARK}; console.timeEnd();`, /no benchmark for vitest/],
  ])('%s', async (text, message) => {
    const project = foreignProject({
      'bench/a.js': text,
      'node_modules/nanobench/index.js': 'module.exports = () => {};',
    });
    expect(await project.refusal('run bench/a.js --dry-run')).toMatch(message);
    expect(project.has('ran.txt')).toBe(false);
  });

  test('a search names the harness', async () => {
    const project = foreignProject({ 'bench/a.js': `require('nanobench'); ${MARK};` });
    expect(await project.refusal('run')).toMatch(/Skipped bench\/a\.js:1: it is written for nanobench/);
  });

  test.each([
    ['a thread', `new (await import('node:worker_threads')).Worker(import.meta.filename, { argv: ['inner'] })`],
    ['a child', `(await import('node:child_process')).spawnSync(process.execPath, [import.meta.filename, 'inner'])`],
  ])('benchmarks that a script runs in %s', async (_, start) => {
    const text = `import { Bench } from 'tinybench';
      if (process.argv.includes('inner')) await new Bench({ time: 1 }).add('a', () => ${MARK}).run();
      else ${start};`;
    const project = foreignProject({ 'a.mjs': text }, ['tinybench']);
    expect(await project.refusal('run a.mjs --dry-run')).toMatch(/a\.mjs: benchmarks in threads or child processes/);
    expect(project.has('ran.txt')).toBe(false);
  });

  test('a script that is meant to be a thread', async () => {
    const text = `import { workerData } from 'node:worker_threads'; ${mitata('bench(workerData.name, () => {})')}`;
    expect(await foreignProject({ 'a.mjs': text }).refusal('run a.mjs')).toContain('written to run in a worker thread');
  });

  test('--dry-run calls no function of any tool', async () => {
    const project = foreignProject({
      'bench/a.cjs': `const b = require('benny'); b.suite('s', b.add('a', () => ${MARK}), b.save({ file: 'own' }));`,
      'bench/b.mjs': `import tool from 'bench-node'; new tool.Suite().add('b', () => ${MARK}).run();`,
      'bench/c.mjs': mitata(`bench('c', function* () { ${MARK}; yield () => {}; })`),
      'bench/d.cjs': `new (require('benchmark'))('d', () => {}, { setup() { ${MARK} } }).run();`,
    });
    const { status, stdout, stderr } = await project.run('run --dry-run');
    expect(status, stderr).toBe(0);
    expect(stdout).toContain('4 points');
    expect(['ran.txt', 'benchmark'].filter(project.has)).toEqual([]);
  });
});

describeInEach(PROCESS_RUNTIMES, 'a file that cannot be loaded', (runtime) => {
  test.each(['lib', 'app', '../dist/index.js'])('gets a hint to build %s', async (specifier) => {
    const manifest = (name) => JSON.stringify({ name, exports: './dist/index.js', scripts: { build: 'tsc' } });
    const project = foreignProject({
      'package.json': manifest('app'),
      'packages/lib/package.json': manifest('lib'),
      'pnpm-lock.yaml': '',
      'bench/a.mjs': `import { f } from '${specifier}'; ${mitata(`bench('a', f)`)}`,
    });
    symlinkSync('../packages/lib', project.path('node_modules/lib'));
    expect(await project.refusal(`run --runtime ${runtime}`)).toContain(
      specifier === 'lib'
        ? 'lib seems not to be built: build it first, with pnpm run build in packages/lib'
        : 'app seems not to be built: build it first, with pnpm run build\n',
    );
  });

  test.each([
    [`const all = import.meta.glob('./*.js');`, /^sweepbench: a\.bench\.js:2: import\.meta\.glob is not supported/],
    [`import { gone } from './lib.js'; import.meta.env.X; gone();`, /^sweepbench: a\.bench\.js:2/],
    [`import { boom } from 'thrower'; boom;`, /^sweepbench: a\.bench\.js.*boom/],
  ])('is named, and none of ours: %s', async (line, message) => {
    const project = foreignProject({
      'package.json': '{ "type": "module" }',
      'lib.js': 'export const mode = import.meta.env.MODE;',
      'node_modules/thrower/package.json': '{ "type": "module", "main": "index.js" }',
      'node_modules/thrower/index.js': `export let boom; throw new Error('boom');`,
      'a.bench.js': `import { bench } from 'vitest';\n${line}\nbench('a', () => {});`,
    });
    const text = await project.refusal(`run a.bench.js --runtime ${runtime}`);
    expect(text).toMatch(message);
    expect(text).not.toMatch(/[\da-f]{12}\.mjs|-foreign/);
  });
});

test('under node --watch the command runs, and runs again when a source changes', async () => {
  const project = foreignProject({
    'lib.mjs': 'export const n = 111;',
    'a.bench.mjs': `import { n } from './lib.mjs'; export default { fn: () => n };`,
  });
  const run = project.start('run --runs 1 --format json', { shell: 'node=$1; shift; exec "$node" --watch "$@"' });
  await until(() => run.stdout.includes('Completed'));
  expect(run.stdout).toMatch(/"outputs":\s*\[\s*111/);
  project.write('lib.mjs', 'export const n = 222;');
  await until(() => /"outputs":\s*\[\s*222/.test(run.stdout));
  run.signal('SIGKILL');
});

test('a package that is built is not blamed for another that is missing', async () => {
  const project = foreignProject({
    'package.json': JSON.stringify({ name: 'app', exports: './index.mjs', scripts: { build: 'tsc' } }),
    'index.mjs': '',
    'bench/a.mjs': `import 'app'; import 'gone'; ${mitata(`bench('a', () => {})`)}`,
  });
  expect(await project.refusal('run')).toMatch(/Could not resolve "gone"\n$/);
});
