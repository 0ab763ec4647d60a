// One file runs under the real tool and under sweepbench, for each version that the docs claim. Its functions and hooks
// write what happens to them, and the two accounts must agree.
import { existsSync, mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { describeWith } from './browsers.js';
import { createProject, ROOT } from './project.js';
import { VERSIONS_FOLDER } from './versions.js';

/** `log` is a global, since benchmark.js takes a function's closure away. */
const LOG = `globalThis.log = (name, word) => process.getBuiltinModule('fs').appendFileSync('events.txt', name + '|' + word + '\\n');
  const said = new Set();
  globalThis.once = (name, word) => { if (!said.has(name + word)) log(name, word); said.add(name + word); };`;

/** A suite for each version of a tool. The newest is among our own packages. `body` gets a maker of projects that have it. */
function describeInVersionsOf(tool, older, body) {
  const folders = older.map((name) => [name, join(VERSIONS_FOLDER, name)]);
  if (!older.includes(tool)) folders.push([tool, join(ROOT, 'node_modules', tool)]);
  for (const [name, folder] of folders) {
    describeWith(`${name} (npm run install:versions)`, existsSync(folder), name, () =>
      body((files) => {
        const project = createProject({ 'package.json': '{ "type": "module" }', ...files });
        mkdirSync(project.path('node_modules'), { recursive: true });
        symlinkSync(folder, project.path(`node_modules/${tool}`));
        return project;
      }, name),
    );
  }
}

/** What each name has logged, without repeats of a word or of a run of words: the tools make other numbers of calls. */
function takeEvents(project) {
  const events = {};
  for (const [name, word] of project
    .read('events.txt')
    .trim()
    .split('\n')
    .map((line) => line.split('|')))
    events[name] = `${events[name] ?? ''}<${word}>`.replace(/((?:<[^>]*>){1,4}?)\1$/, '$1');
  rmSync(project.path('events.txt'));
  return events;
}

/** Runs a file both ways, and returns the events and our result. `tool` is how the real one is started. */
async function runBoth(project, file, { tool = [file], flags = '--runs 2', env = {} } = {}) {
  const [cli, ...args] = tool;
  const real = await project.run(args, { cli, env });
  expect(real.status, real.stdout + real.stderr).toBe(0);
  const events = takeEvents(project);
  const result = await project.measure(`${file} ${flags}`, { env });
  expect(result.points.map(({ error }) => error?.message).filter(Boolean)).toEqual([]);
  expect(takeEvents(project)).toEqual(events);
  return { events, result, cases: result.points.map((point) => point.case) };
}

/** The test runner's own variables would hide what vitest sets. */
const UNSET = Object.fromEntries(
  'NODE_ENV TEST VITEST VITEST_MODE MODE DEV PROD SSR BASE_URL'.split(' ').map((name) => [name, undefined]),
);

describeInVersionsOf('vitest', ['vitest-1', 'vitest-2', 'vitest-3'], (projectOf) => {
  const tool = ['node_modules/vitest/vitest.mjs', 'bench', '--run'];
  const BRIEF = 'time: 0, iterations: 2, warmupTime: 0, warmupIterations: 1';

  test('cases, hooks, expect and vi, also from a setup file', async () => {
    const project = projectOf({
      'vitest.config.js': `export default { test: { setupFiles: './setup.js' } };`,
      'setup.js': `import { expect, vi } from 'vitest'; ${LOG}
        expect.extend({ toBeSeven: (value) => ({ pass: value === 7, message: () => 'not seven' }) });
        vi.stubEnv('STUBBED', 'yes');`,
      'a.bench.js': `import { afterAll, beforeAll, bench, describe, expect, vi } from 'vitest';
        beforeAll(() => log('a', 'beforeAll'));
        afterAll(() => log('a', 'afterAll'));
        describe('group', () => {
          bench('a', function () {
            const spy = vi.fn(() => 7);
            expect(spy()).toBeSeven();
            expect(spy).toHaveBeenCalledOnce();
            expect(() => expect(1).toBe(2)).toThrow(/expected 1/);
            log(this.name, 'call ' + process.env.STUBBED + import.meta.env.STUBBED);
          }, {
            ${BRIEF},
            setup(task, mode) {
              task.opts.beforeEach = () => log('a', 'beforeEach');
              task.opts.afterEach = () => log('a', 'afterEach');
              vi.useFakeTimers({ toFake: ['Date'], now: 5 });
              log(task.name, 'setup ' + mode + Date.now());
              vi.useRealTimers();
            },
            teardown: (task, mode) => log(task.name, 'teardown ' + mode),
          });
          bench.skip('b', () => log('b', 'call'));
        });`,
    });
    const { events, cases } = await runBoth(project, 'a.bench.js', { tool, flags: '', env: UNSET });
    expect(cases).toEqual(['a']);
    expect(events.a).toMatch(/^<beforeAll><setup warmup5><beforeEach><call yesyes>.*<teardown run><afterAll>$/);
  });

  test.each([undefined, 'production'])('the environment, where NODE_ENV is %s', async (NODE_ENV) => {
    const project = projectOf({
      '.env': 'VITE_A=plain # remark\nSECRET=2\nVITE_B="$SECRET z"\nVITE_C=lost\nVITE_D=lost\n',
      '.env.benchmark': 'VITE_C=mode\r\n',
      '.env.test': 'VITE_A=lost\n',
      'vitest.config.js': `export default { test: { env: { OWN: process.env.VITEST } } };`,
      'lib.js': `export const branch = import.meta.env.DEV ? 'dev' : 'prod';`,
      'a.bench.ts': `import { bench } from 'vitest'; import { branch } from './lib.js'; ${LOG}
        const names = 'NODE_ENV VITEST TEST MODE DEV PROD SSR BASE_URL VITE_A VITE_B VITE_C VITE_D SECRET OWN'.split(' ');
        const seen = names.map((name) => [process.env[name], import.meta.env[name]]);
        bench('a', () => log('a', JSON.stringify([branch, seen, typeof __dirname, typeof require])), { ${BRIEF} });`,
    });
    const env = { ...UNSET, NODE_ENV, VITE_D: 'shell' };
    const { events } = await runBoth(project, 'a.bench.ts', { tool, flags: '', env });
    expect(events.a).toContain(NODE_ENV ? '"prod"' : '"dev"');
  });
});

describeInVersionsOf(
  'tinybench',
  [2, 3, 4, 5].map((major) => `tinybench-${major}`),
  (projectOf) => {
    test('cases, hooks and events', async () => {
      const project = projectOf({
        'a.js': `import { Bench } from 'tinybench'; ${LOG}
        const hook = (word) => (task, mode) => log(task.name, word + ' ' + mode);
        const bench = new Bench({ time: 5, warmupTime: 1, setup: hook('setup'), teardown: hook('teardown') });
        const heard = [];
        for (const type of ['add', 'remove', 'warmup']) bench.addEventListener(type, () => heard.push(type));
        bench.addEventListener('add', () => heard.push('first'), { once: true });
        const hooks = ['beforeAll', 'beforeEach', 'afterEach', 'afterAll'].map((word) => [word, async () => log('a', word)]);
        bench.add('a', async () => log('a', heard), Object.fromEntries(hooks)).add('gone', () => {}).remove('gone');
        let state;
        bench.add('b', async function () { log(this.name, state); });
        for (const type of ['warmup', 'start']) bench.getTask('b').addEventListener(type, () => { state = type; });
        await bench.warmup?.call?.(bench);
        await bench.run();`,
      });
      const { events, cases } = await runBoth(project, 'a.js');
      expect(cases).toEqual(['a', 'b']);
      expect(events.a).toContain('<add,first,add,remove,add,warmup>');
      expect(events.b).toBe('<setup warmup><warmup><teardown warmup><setup run><start><teardown run>');
    });

    test('there is a warm-up only where the version has one unasked', async () => {
      const project = projectOf({
        'a.js': `import { Bench } from 'tinybench'; ${LOG}
        await new Bench({ time: 5, warmupTime: 1, setup: (_, mode) => log('a', mode) }).add('a', async () => log('a', 'call')).run();`,
      });
      expect((await runBoth(project, 'a.js')).events.a).toMatch(/<run><call>$/);
    });
  },
);

describeInVersionsOf('mitata', ['mitata-0'], (projectOf, name) => {
  test('cases, and what each kind of function is given', async () => {
    const computed = `
      bench('generator', function* (state) {
        const manual = (n) => once('generator', 'call ' + n);
        log('generator', 'open');
        const parts = { 0: () => state.get('n') };
        yield Object.assign({ bench: (n) => manual(n) }, parts);
        log('generator', 'close');
      }).args('n', [3]);`;
    const project = projectOf({
      'a.js': `import { bench, group, run } from 'mitata'; ${LOG}
        group('g', () => {
          bench('plain', (...args) => once('plain', args.length));
          bench('loop', (given) => { const state = given; for (const _ of (state)) once('loop', 'turn'); });
          ${name === 'mitata' ? computed : ''}
        });
        await run();`,
    });
    const { events, cases } = await runBoth(project, 'a.js');
    expect(cases).toEqual(Object.keys(events));
  });
});

describeInVersionsOf('benchmark', [], (projectOf) => {
  test('setup, test and teardown share what they share there', async () => {
    const tests = {
      destructured: `setup() { const { a, b: [c] } = { a: 1, b: [2] }; }, fn() { once('destructured', a + c); }`,
      class: `setup() { class A { static b = 1 } }, fn() { once('class', A.b); }`,
      teardown: `setup() { var own = 1; }, fn() { closure(); }, teardown() { once('teardown', own); }`,
      'var of the test': `setup() {}, fn() { var kept = (kept || 0) + 1; }, teardown() { once('var', kept > 0); }`,
      returns: `setup() { var own = 2; }, fn() { once('returns', own); return own; }`,
      global: `setup() { made = 3; }, fn() { once('global', closure(made)); }`,
      text: `setup: 'var own = 4', fn: 'once("text", own)'`,
      deferred: `defer: true, setup() { var own = 5; }, fn(d) { once('deferred', own); setImmediate(() => d.resolve()); }, teardown() { closure(); }`,
      'deferred closure': `defer: true, setup() { for (var i = 0; i < 3; i++); },
        fn(d) { for (var i = 0; i < 3; i++) once('closure', closure(i)); setImmediate(() => d.resolve()); }`,
    };
    const adds = Object.entries(tests).map(
      ([name, code]) => `.add('${name}', { ${code.replace(/\b(setup|fn|teardown)\(/g, '$1: function (')} })`,
    );
    const project = projectOf({
      'a.cjs': `const Benchmark = require('benchmark'); ${LOG}
        Object.assign(Benchmark.options, { maxTime: 0.01, minTime: 0.005, minSamples: 1 });
        const closure = (value) => value;
        new Benchmark.Suite()${adds.join('\n')}.on('error', ({ target }) => log(target.name, target.error)).run({ async: true });`,
    });
    const { events, cases } = await runBoth(project, 'a.cjs', { flags: '--max-time 50 --no-isolate' });
    expect(cases).toEqual(Object.keys(tests));
    expect(events).toMatchObject({ destructured: '<3>', teardown: '<1>', var: '<true>', closure: '<0><1><2>' });
  });
});

describeInVersionsOf('benny', ['benny'], (projectOf) => {
  test('cases, with and without a setup of their own', async () => {
    const project = projectOf({
      'a.cjs': `const b = require('benny'); ${LOG}
        b.suite('s',
          b.add('plain', () => { once('plain', 'call'); }),
          b.add('prepared', () => { once('prepared', 'setup'); return () => once('prepared', 'call'); }),
          b.add('async', async () => { once('async', 'setup'); return async () => once('async', 'call'); }),
          b.add.skip('skipped', () => once('skipped', 'call')),
          b.configure({ cases: { maxTime: 0.01, minTime: 0.005, minSamples: 1 } }), b.cycle(), b.complete());`,
    });
    const { events, cases } = await runBoth(project, 'a.cjs');
    expect(cases).toEqual(['plain', 'prepared', 'async']);
    expect(events.prepared).toBe('<setup><call>');
  });
});

describeInVersionsOf('bench-node', [], (projectOf) => {
  test('cases, with and without the timer', async () => {
    const project = projectOf({
      'a.js': `import { Suite } from 'bench-node'; ${LOG}
        const brief = { minTime: 0.001, maxTime: 0.002, minSamples: 1 };
        await new Suite()
          .add('plain', { ...brief, baseline: true }, (...args) => once('plain', args.length))
          .add('managed', brief, async (timer) => {
            await new Promise((resolve) => setTimeout(resolve, 50));
            timer.start();
            for (let i = 0; i < timer.count; i++) once('managed', 'turn');
            timer.end(timer.count);
          }).run();`,
    });
    const { cases, result } = await runBoth(project, 'a.js', { tool: ['--allow-natives-syntax', 'a.js'] });
    expect(cases).toEqual(['plain', 'managed']);
    expect(result.points[0].baseline).toBe(true);
    expect(result.points[1].wall.min).toBeLessThan(50e6);
  });
});
