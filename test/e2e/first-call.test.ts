import { describe, expect, it } from 'vitest';
import { createProject, describeInEach, PROCESS_RUNTIMES, RUNTIMES } from './project.js';
import { createRepository } from './repository.js';

const slowModule = (ms) => `const start = performance.now();
  while (performance.now() - start < ${ms});
  export const calls = [];`;
const IMPORTING = "export default { name: 'load', fn: async () => (await import('./lib.mjs')).calls.push(1) };";

describeInEach(RUNTIMES, 'with', (runtime) => {
  it('--first-call, every sample is the import', async () => {
    const project = createProject({ 'a.bench.mjs': IMPORTING, 'lib.mjs': slowModule(200) });
    const [point] = (await project.measure(`--first-call --runs 2 --runtime ${runtime}`)).points;
    expect(point).toMatchObject({ mode: 'first-call', calls: 2, outputs: [1], wall: { count: 2 } });
    // On a loaded machine, the time that other processes took is not counted.
    expect(point.wall.min).toBeGreaterThan(20e6);
  });

  it('--concurrency, that many calls are in flight', async () => {
    const project = createProject({
      'a.bench.mjs': `export default { setup: () => ({ now: 0, most: 0 }),
        async fn(count) { count.most = Math.max(count.most, ++count.now); await new Promise((end) => setTimeout(end, 100)); count.now--; },
        teardown(count, { concurrency }) { if (count.most !== concurrency) throw new Error(count.most); } };`,
    });
    const { points } = await project.measure(`--concurrency 1,16 --processes 1 --max-time 1s --runtime ${runtime}`);
    expect(points.map(({ status, params }) => [status, params.concurrency])).toEqual([
      ['ok', 1],
      ['ok', 16],
    ]);
    expect(points[0].wall.estimate).toBeGreaterThan(3 * points[1].wall.estimate);
  });
});

describeInEach(PROCESS_RUNTIMES, 'first calls', (runtime) => {
  it('are one to a process, after its setup, with rivals in turns', async () => {
    const project = createProject({
      'a.bench.mjs': `import { appendFileSync } from 'node:fs';
        const log = (text) => appendFileSync('log', process.pid + ' ' + text + '\\n') ?? 1;
        export default { firstCall: true, runs: 3, params: { n: [1, 2] }, setup: () => log('setup'),
          cases: { a: (_, { n }) => log('a' + n), b: (_, { n }) => log('b' + n) } };`,
    });
    const { points } = await project.measure(`--runtime ${runtime}`);
    expect(points.map(({ calls }) => calls)).toEqual([3, 3, 3, 3]);
    const lines = project
      .read('log')
      .trim()
      .split('\n')
      .map((line) => line.split(' '));
    const calls = lines.filter((_, i) => i % 2);
    expect(lines.filter((_, i) => i % 2 === 0)).toEqual(calls.map(([pid]) => [pid, 'setup']));
    expect(new Set(calls.map(([pid]) => pid)).size).toBe(16);
    const rounds = [0, 4, 8, 12].map((start) =>
      calls
        .slice(start, start + 4)
        .map(([, name]) => name)
        .sort()
        .join(),
    );
    expect(rounds).toEqual(Array(4).fill('a1,a2,b1,b2'));
  });
});

describe('first calls in Node', () => {
  const PACKAGE = {
    'node_modules/thing/package.json': '{ "type": "module", "main": "index.js" }',
    'node_modules/thing/index.js': "export const isHooked = await import('./other').then(() => true, () => false);",
    'node_modules/thing/other.js': '',
  };
  const notesOf = ({ environments }) => Object.values(environments[0].notes ?? {}).join();

  it.each([
    ['a.bench.ts', "const name: string = 'thing';"],
    ['a.bench.mjs', "const name = 'thing';"],
  ])('do not pass through our loader, from %s', async (file, declaration) => {
    const project = createProject({
      ...PACKAGE,
      [file]: `import { defineBenchmark } from 'sweepbench'; ${declaration}
        const fn = async () => (await import(name)).isHooked;
        export default [defineBenchmark({ name: 'first', firstCall: true, runs: 1, fn }), { name: 'warm', runs: 1, fn }];`,
    });
    const result = await project.measure('');
    expect([result.points.map(({ outputs }) => outputs[0]), notesOf(result)]).toEqual([[false, true], '']);
  });

  it.each(["'./lib.js'", "'./l' + 'ib.js'.trim()"])('say so where they must, as for %s', async (name) => {
    const project = createProject({
      'a.bench.ts': `export default { fn: async () => (await import(${name})).size };`,
      'lib.ts': 'export const size: number = 3;',
    });
    const result = await project.measure('--first-call --runs 1');
    expect(result.points[0].outputs).toEqual([3]);
    expect(notesOf(result)).toContain("imports passed through sweepbench's loader");
  });

  it('have the memory of that call, and go on until the time is up', async () => {
    const project = createProject({
      'a.bench.mjs': 'export default { fn: () => (globalThis.table ??= new Array(1e6).fill(0.5)).length };',
    });
    const [{ memory, calls, wall }] = (await project.measure('--first-call --max-time 2s --precision 0.01%')).points;
    expect(memory.allocated).toBeGreaterThan(7.5e6);
    expect(memory.retained / 8e6).toBeCloseTo(1, 1);
    expect(calls).toBeGreaterThanOrEqual(3);
    expect(wall.interval[0]).toBeLessThan(wall.estimate);
  });

  it('are named in a note where nobody asked for them, and profiled by module where somebody did', async () => {
    const project = createProject({
      'a.bench.mjs':
        "let lib; export default { name: 'load', fn: async () => (lib ??= await import('./lib.mjs')).calls.length };",
      'lib.mjs': slowModule(1000),
    });
    expect((await project.run('run --processes 1 --max-time 4s')).stdout).toMatch(
      /The first call of load took.*--first-call/s,
    );
    project.write('lib.mjs', slowModule(300));
    const [{ profile }] = (await project.measure('--first-call --runs 1 --profile profiles')).points;
    expect(profile.modules[0].file).toBe('lib.mjs');
  });

  it('refuse what would make a second call', async () => {
    const project = createProject({ 'a.bench.mjs': IMPORTING, 'lib.mjs': slowModule(0) });
    expect(await project.refusal('run --first-call --warmup 2')).toContain('does not go with warmup');
    expect(await project.refusal('run --first-call --concurrency 2')).toContain('does not go with concurrency');
    expect(await project.refusal('run --concurrency 2,x')).toContain('whole number of 1 or more');
  });

  it('let the gate and bisect see a slower import', async () => {
    const blocking = (ms) =>
      `Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ${ms}); export const calls = [];`;
    const repository = createRepository({ 'a.bench.mjs': IMPORTING, 'lib.mjs': blocking(30) });
    const commit = (subject, text) => {
      repository.write('lib.mjs', text);
      repository.shell(`git -c user.name=A -c user.email=a@example.com commit -qam ${subject}`);
    };
    commit('slow', blocking(300));
    commit('comment', `${blocking(300)} // Words.`);
    const json = async (command) => JSON.parse((await repository.run(`${command} --first-call --format json`)).stdout);
    expect((await json('compare HEAD^')).rows[0].untouched).toBe(true);
    expect((await json('compare HEAD~2')).rows[0].verdict).toBe('slower');
    const { steps, commits } = await json('bisect HEAD~2');
    expect(steps.map((step) => commits.find(({ hash }) => hash === step.commits[0]).subject)).toEqual(['slow']);
  });
});

describe("other tools' concurrency", () => {
  const COUNTING = `let now = 0, most = 0;
    const seen = new Set();
    async function task(input) {
      if (input && seen.has(input)) throw new Error('an input came twice');
      seen.add(input);
      if (++now > most) console.log('in flight: ' + (most = now));
      await new Promise((end) => setTimeout(end, 2));
      now--;
    }`;
  const mostIn = ({ stderr }) => Math.max(...Array.from(stderr.matchAll(/in flight: (\d+)/g), ([, count]) => count));

  it("keeps tinybench's threshold in flight, also of a synchronous task", async () => {
    const project = createProject({
      'a.bench.mjs': `import { Bench } from 'tinybench'; ${COUNTING}
        await new Bench({ concurrency: 'task', threshold: 3 }).add('waits', task).add('sync', () => 1).run();`,
    });
    const result = await project.measure('--processes 1 --max-time 500');
    expect(result.points.map(({ status, params }) => [status, params])).toEqual(
      Array(2).fill(['ok', { concurrency: 3 }]),
    );
    expect(mostIn(result)).toBe(3);
  });

  it("gives each of mitata's calls its own computed parameter", async () => {
    const project = createProject({
      'a.bench.mjs': `import { bench, run } from 'mitata'; ${COUNTING}
        bench('waits', function* () { yield { concurrency: 3, [0]: () => ({}), bench: task }; });
        await run();`,
    });
    const result = await project.measure('--runs 3');
    expect([result.points[0].status, mostIn(result)]).toEqual(['ok', 3]);
  });
});
