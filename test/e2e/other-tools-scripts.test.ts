import { describe, expect, test } from 'vitest';
import { BRIEFLY, foreignProject, LOG, namesOf, SPIN } from './other-tools-project.js';
import { describeInEach } from './project.js';
import { describeInVersions, OLD_DENO } from './versions.js';

describe('tinybench', () => {
  test('each bench is measured as the script had it then, and its own report goes nowhere', async () => {
    const project = foreignProject({
      'results.json': 'mine',
      'a.mjs': `import { writeFileSync } from 'node:fs'; import { exit } from 'node:process';
        import { Bench } from 'tinybench';
        console.log('preparing');
        let size;
        async function main() {
          for (const n of [1, 2]) {
            await new Promise((resolve) => setTimeout(resolve, 20));
            size = n;
            const bench = new Bench({ name: 'size ' + n, time: 100 });
            bench.add('sees', (...args) => { if (size !== n || args.length) throw new Error('saw ' + size); });
            bench.addEventListener('cycle', ({ task }) => console.log(task.result.throughput.mean.toFixed(1), task.result.hz));
            await bench.warmup();
            await bench.run();
            console.table(bench.table());
            writeFileSync('results.json', JSON.stringify(bench.results));
          }
          size = 'gone';
          exit(0);
        }
        main();`,
    });
    const result = await project.measure(`a.mjs ${BRIEFLY}`);
    expect(namesOf(result)).toEqual(['size 1 / sees', 'size 2 / sees']);
    expect(result.stderr.match(/preparing/g)).toHaveLength(1);
    expect(result.stderr).not.toMatch(/NaN|Task name/);
    expect(result.stderr).toMatch(/a\.mjs:9: time is not used/);
    expect(result.stderr).toMatch(/a\.mjs:15: the script’s own results are not written/);
    expect(project.read('results.json')).toBe('mine');
  });

  test('hooks keep their order, and one task is over before the next begins', async () => {
    const project = foreignProject({
      'a.mjs': `${LOG}
        import { Bench } from 'tinybench';
        const bench = new Bench({ setup: (task) => log('setup:' + task.name), teardown: () => log('teardown') });
        const hooks = Object.fromEntries(['beforeAll', 'beforeEach', 'afterEach', 'afterAll'].map((name) => [name, async () => log(name)]));
        await bench.add('a', () => log('a'), hooks).add('b', function () { log(this.name); }).run();`,
    });
    await project.measure(`a.mjs ${BRIEFLY}`);
    expect(project.read('events.txt')).toBe(
      'setup:a beforeAll beforeEach a afterEach afterAll teardown ' +
        'setup:a beforeAll beforeEach a afterEach beforeEach a afterEach afterAll teardown ' +
        'setup:b b teardown setup:b b b teardown ',
    );
  });

  test('every call has its hooks when calls are not counted out, and a reported time is taken', async () => {
    const project = foreignProject({
      'a.cjs': `const { Bench } = require('tinybench');
        let state = 'after';
        const step = (from, to) => () => { if (state !== from) throw new Error(state); state = to; return {}; };
        new Bench().add('a', step('before', 'called'), { beforeEach: step('after', 'before'), afterEach: step('called', 'after') }).runSync();
        const own = { overriddenDuration: 7 };
        new Bench().add('own', () => own).runSync();`,
    });
    const result = await project.measure('a.cjs --max-time 300 --processes 1');
    expect(namesOf(result)).toEqual(['a / a', 'a #2 / own']);
    expect(result.points[1].wall.estimate).toBeCloseTo(7e6, -1);
    expect(result.points[1].cpu).toBeNull();
    // A result has one reason for each figure, and the other task may lack its CPU time too.
    const alone = await project.measure(`a.cjs --filter own ${BRIEFLY}`);
    expect(alone.environments[0].missing.cpu).toBe('the function reports its own time');
  });
});

describe('mitata', () => {
  test('groups, arguments, generators and computed parameters', async () => {
    const project = foreignProject({
      'a.mjs': `${LOG}
        import { bench, group, summary, barplot, run, do_not_optimize } from 'mitata';
        bench('loose', () => do_not_optimize(1));
        group('sort', () => summary(() => barplot(() => {
          bench('copy $n', function* (state) {
            log('open' + state.get('n'));
            yield { [0]: () => [state.get('n')], async [1]() { return 2; }, bench(xs, two) { log('' + xs.pop() * two); } };
            log('close');
          }).range('n', 1, 10).baseline();
          bench('plain $n', function* (state) { yield () => state.get('n'); }).args('n', [8, 64]);
        })));
        group('shapes', () => { bench('length', function* (state) { const { length } = state.get('x'); yield () => length; }).args([[1, 2], [3]]).gc('inner'); });
        const { benchmarks } = await run();
        console.log(benchmarks[0].runs[0].stats.avg);`,
    });
    const result = await project.measure('a.mjs --runs 1');
    expect(namesOf(result)).toEqual([
      'a / loose',
      'sort / copy $n 1',
      'sort / copy $n 8',
      'sort / plain $n 8',
      'sort / copy $n 10',
      'sort / plain $n 64',
      'shapes / length Array(2)',
      'shapes / length Array(1)',
    ]);
    expect(project.read('events.txt')).toBe('open1 2 close open8 16 close open10 20 close ');
    expect(result.points[0].ranked).toBe(false);
    expect(result.points[1].baseline).toBe(true);
    expect(result.stderr).toMatch(/a\.mjs:13: gc\("inner"\) is not used/);
    expect(namesOf(await project.measure('a.mjs --runs 1 --filter sort -p n=3'))).toEqual([
      'sort / copy $n 3',
      'sort / plain $n 3',
    ]);
  });

  test('the forms of version 0.1, a loop over the state, and manual timing', async () => {
    const project = foreignProject({
      'a.mjs': `import { bench, baseline, group, run } from 'mitata';
        ${SPIN}
        group({ name: 'old', summary: true }, () => { bench('a', () => {}); baseline(function b() {}); });
        group('own', () => {
          bench('loop', (state) => { spin(300); for (const _ of state) spin(1); });
          bench('manual', function* () { yield { manual: () => 1234 }; });
        });
        await run({ percentiles: false });`,
    });
    const result = await project.measure(`a.mjs ${BRIEFLY}`);
    expect(namesOf(result)).toEqual(['old / a', 'old / b', 'own / loop', 'own / manual']);
    expect(result.points[2].wall.min).toBeGreaterThanOrEqual(1e6);
    expect(result.points[2].wall.min).toBeLessThan(300e6);
    expect(result.points[3].wall.estimate).toBe(1234);
  });
});

test('mitata: a function is judged by what it yields, whatever words it has', async () => {
  const project = foreignProject({
    'a.mjs': `import { bench, run } from 'mitata';
      const manual = () => 5e8, timed = { manual };
      const shared = [], constant = [1];
      const reset = () => Object.assign(shared, [1]), pop = (xs) => xs.pop().toFixed();
      let ahead = 0, most = 0;
      bench('word', function* () { yield () => manual(); });
      bench('no word', function* () { yield timed; });
      bench('reset', function* () { yield { 0: reset, bench: pop }; });
      bench('constant', function* () {
        yield { 0() { most = Math.max(most, ++ahead); return (constant); }, bench(xs) { ahead--; return xs[0]; } };
        if (most < 2) throw new Error('timed one by one');
      });
      await run();`,
  });
  const result = await project.measure('a.mjs --max-time 300 --no-isolate');
  expect(namesOf(result)).toEqual(['a / word', 'a / no word', 'a / reset', 'a / constant']);
  expect(result.points[0].wall.estimate).toBeLessThan(1e7);
  expect(result.points[1].wall.estimate).toBeCloseTo(5e8, -2);
});

describe('benchmark.js', () => {
  test('a synchronous run stops the script at its suite, and a later suite may start from an event', async () => {
    const project = foreignProject({
      'a.js': `var Benchmark = require('benchmark'), size;
        function main() {
          [1, 2].forEach(function (n) {
            size = n;
            Benchmark.Suite().add('sees', function () { if (size !== n) throw new Error('saw ' + size); })
              .on('cycle', function (event) { console.log(String(event.target)); }).run();
          });
          new Benchmark.Suite('first').add({ name: 'x', fn: function () {} }).on('complete', function () {
            console.log('Fastest is ' + this.filter('fastest').map('name'));
            new Benchmark('alone', function () {}, { minSamples: 5 }).run();
          }).run({ async: true });
        }
        if (require.main === module && process.argv.length === 2) main();`,
    });
    const result = await project.measure(`a.js ${BRIEFLY}`);
    expect(namesOf(result)).toEqual(['a / sees', 'a #2 / sees', 'first / x', 'a #3 / alone']);
    expect(result.stderr).toMatch(/^Note: a\.js:10: minSamples is not used/m);
    expect(result.stderr).not.toMatch(/Fastest|ops\/sec/);
  });

  test('defer, and setups that share their scope or prepare for a count of calls', async () => {
    const project = foreignProject({
      'a.js': `const { Suite } = require('benchmark');
        let left;
        module.exports = new Suite('s')
          .add('waits', { defer: true, fn(deferred) { setTimeout(() => deferred.resolve(), 5); } })
          .add('scope', { setup: function () { var items = [1]; }, fn: function () { items[0]++; } })
          .add('count', function () { if (left-- === 0) throw new Error('ran out'); }, { setup() { left = this.count; } });`,
    });
    const result = await project.measure('a.js --max-time 200 --no-isolate');
    expect(namesOf(result)).toEqual(['s / waits', 's / scope', 's / count']);
    expect(result.points[0].wall.estimate).toBeGreaterThan(3e6);
  });
});

describeInEach(['deno', 'node'], 'Deno.bench', (runtime) => {
  test('groups, baselines, and the part between start and end', async () => {
    const project = foreignProject({
      'a_bench.ts': `${SPIN}
        Deno.bench(function loose(): void {});
        Deno.bench('whole', { group: 'g', baseline: true }, () => spin(2));
        Deno.bench({ name: 'part', group: 'g', n: 5, async fn(b) { spin(200); b.start(); await spin(2); b.end(); spin(200); } });
        Deno.bench({ name: 'off', ignore: true }, () => {});`,
    });
    const result = await project.measure(runtime === 'deno' ? BRIEFLY : `${BRIEFLY} --runtime node`);
    expect(namesOf(result)).toEqual(['a / loose', 'g / whole', 'g / part']);
    expect(result.environments.map((environment) => environment.runtime)).toEqual([runtime]);
    expect(result.points.map(({ baseline, ranked }) => baseline ?? ranked)).toEqual([false, true, undefined]);
    expect(result.points[2].wall.min).toBeGreaterThan(0.1e6);
    expect(result.points[2].wall.min).toBeLessThan(200e6);
    expect(result.stderr).toMatch(/a_bench\.ts:4: n and warmup are not used/);
  });
});

test('--refine adds sizes to a range of mitata', async () => {
  const project = foreignProject({
    'a.mjs': `import { bench, run, summary } from 'mitata';
      const costing = (below, above) => function* (state) { yield { manual: () => (state.get('n') < 11 ? below : above) }; };
      summary(() => {
        bench('early', costing(1e5, 1e7)).range('n', 8, 16, 2);
        bench('late', costing(1e7, 1e5)).range('n', 8, 16, 2);
      });
      await run();`,
  });
  const { points, complete } = await project.measure('a.mjs --runs 12 --refine');
  const early = points.filter((point) => point.case === 'early');
  const timesNs = Object.fromEntries(early.map(({ params, wall }) => [params.n, Math.round(wall.estimate)]));
  expect(timesNs).toMatchObject({ 8: 1e5, 10: 1e5, 11: 1e7, 16: 1e7 });
  expect(complete).toBe(true);
});

test('a function for Deno.bench gets its context through a wrapper', async () => {
  const project = foreignProject({
    'a_bench.js': `${SPIN}
      const part = (b) => { spin(200); b.start(); spin(1); };
      Deno.bench('rest', (...args) => part(...args));
      Deno.bench('arguments', function () { part.apply(this, arguments); });
      Deno.bench('bound', part.bind(null));
      Deno.bench('ends', ({ end }) => { spin(1); end(); spin(200); });
      Deno.bench('named', (b) => b.name.length);`,
  });
  const result = await project.measure(`${BRIEFLY} --runtime node`);
  expect(namesOf(result)).toEqual(['a / rest', 'a / arguments', 'a / bound', 'a / ends', 'a / named']);
  for (const { wall } of result.points) expect(wall.min).toBeLessThan(200e6);
  expect(result.points.map(({ memory }) => memory.allocated !== null)).toEqual([false, false, false, false, true]);
});

test('a wish for no warm-up, a delay and the options of measure are named', async () => {
  const project = foreignProject({
    'a.mjs': `import { Bench } from 'tinybench'; import Benchmark from 'benchmark'; import { measure } from 'mitata';
      await new Bench({ warmup: false }).add('a', () => {}).run();
      new Benchmark('b', () => {}, { delay: 1 }).run();
      await measure(() => {}, { min_samples: 5 });`,
  });
  const { stderr } = await project.measure(`a.mjs ${BRIEFLY}`);
  expect(stderr).toMatch(/a\.mjs:2: warmup is not used/);
  expect(stderr).toMatch(/a\.mjs:3: delay is not used/);
  expect(stderr).toMatch(/a\.mjs:4: the options of measure\(\) are not used \(min_samples\)/);
});

describeInEach(['deno', 'bun', 'chromium'], 'every stand-in', (runtime) => {
  test('loads, by import and by require', async () => {
    const main = runtime === 'chromium' ? '' : 'if (import.meta.main)';
    const project = foreignProject({
      'old.cjs': `const Benchmark = require('benchmark'); new Benchmark('required', () => {});
        new Benchmark.Suite('old').add('x', () => {}).run({ async: true });`,
      'all.ts': `import './old.cjs';
        import Benchmark, { Suite } from 'benchmark';
        import * as mitata from 'mitata';
        import { Bench } from 'tinybench';
        import benny from 'benny';
        import { Suite as Nodes } from 'bench-node';
        import { bench } from 'vitest';
        bench('vitest', () => [Benchmark.Suite, Suite, mitata.run, benny.add, Nodes].map((fn) => fn.name));
        if (import.meta.env.DEV !== true || process.env.NODE_ENV !== 'test') throw new Error('not as in vitest');
        ${main} setTimeout(() => new Bench({ name: 'late' }).add('tinybench', () => {}).run(), 10);`,
    });
    const result = await project.measure(`all.ts ${BRIEFLY} --runtime ${runtime} --filter bench --filter vitest`, {
      env: { NODE_ENV: undefined },
    });
    expect(namesOf(result), result.stderr).toEqual(['late / tinybench', 'all / vitest']);
    expect(result.stderr).not.toMatch(/busy|bundle/);
  });
});

async function expectNoBlanksWritten(runtime, options) {
  const project = foreignProject({
    'a.mjs': `import { readFileSync, writeFileSync as save } from 'node:fs';
      import * as promises from 'node:fs/promises';
      import { exit } from 'node:process';
      import { Bench } from 'tinybench';
      save('input.txt', 'kept');
      const bench = new Bench().add('reads', () => readFileSync('input.txt'));
      await bench.run();
      save('one.json', JSON.stringify(bench.results));
      await promises.writeFile('two.md', bench.results[0].hz + ' ops/s');
      exit(0);`,
  });
  expect(namesOf(await project.measure(`a.mjs ${BRIEFLY} --runtime ${runtime}`, options))).toEqual(['a / reads']);
  expect(['one.json', 'two.md'].filter(project.has)).toEqual([]);
}

describeInEach(['deno', 'bun'], 'a script', (runtime) => {
  test('writes no blank results through an import by name', () => expectNoBlanksWritten(runtime, {}));
});

describeInVersions(['node-26', OLD_DENO], 'a script', ({ runtime, options }) => {
  test('writes no blank results', () => expectNoBlanksWritten(runtime, options));
});

test('what only a later call or another thread shows is handled as its tool would', async () => {
  const project = foreignProject(
    {
      'bench/a.cjs': `const { Suite } = require('benchmark');
      let data = [], calls = 0;
      const check = (xs) => xs[0].toFixed();
      new Suite('closures')
        .add('assigned', { setup() { data = [1]; }, fn() { return check(data); } })
        .add('rare', { defer: true, setup() { globalThis.n = 0; }, fn(d) { if (++n > 1) calls++; d.resolve(); } }).run();`,
      'bench/b.mjs': `import { bench, run } from 'mitata';
      class Queue { #left = 0; fill() { this.#left = 1; return this; } take() { if (!this.#left--) throw new Error('empty'); } }
      const queue = new Queue();
      bench('private', function* () { yield { 0: () => queue.fill(), bench: (own) => own.take() }; });
      await run();`,
      'bench/c.mjs': `import { once } from 'node:events'; import { isMainThread, parentPort, Worker } from 'node:worker_threads';
      import { Bench } from 'tinybench';
      const bench = new Bench();
      if (isMainThread) {
        const [answer] = await once(new Worker(import.meta.filename), 'message');
        await bench.add(answer, () => {}).run();
      } else parentPort.postMessage(import.meta.env?.NOT_SET ?? 'helped');`,
      'bench/d.cjs': `const b = require('benny'); let data;
      b.suite('hooks', b.add('started', () => () => data.length, { onStart() { data = []; } }));`,
    },
    ['tinybench'],
  );
  expect(namesOf(await project.measure('--max-time 200 --no-isolate'))).toEqual([
    'closures / assigned',
    'closures / rare',
    'b / private',
    'c / helped',
    'hooks / started',
  ]);
});

test('exact counts stay exact beside hooks, and an async section counts from its first call', async () => {
  const project = foreignProject({
    'a.bench.mjs': `${LOG} import { Bench } from 'tinybench';
      await new Bench({ time: 0, iterations: 2, warmupTime: 0, warmupIterations: 0, teardown: (_, mode) => log(mode) }).add('a', () => log('a')).run();`,
    'b_bench.js': `${SPIN} Deno.bench('late', async (b) => { await null; b.start(); spin(10); });`,
  });
  await project.measure('a.bench.mjs');
  expect(project.read('events.txt')).toBe('warmup a a run ');
  expect((await project.measure(`b_bench.js ${BRIEFLY} --runtime node`)).points[0].wall.min).toBeGreaterThan(1e6);
});
