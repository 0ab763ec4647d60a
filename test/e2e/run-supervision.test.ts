import { describe, expect, it } from 'vitest';
import {
  BROWSERS,
  createProject,
  descendantsOf,
  describeInEach,
  PROCESS_RUNTIMES,
  RUNTIMES,
  statusesOf,
  until,
} from './project.js';

const bench = (body) => ({ 'a.bench.js': `let calls = 0; export default { agree: false, ${body} };` });
/** Each lost worker is another start of a browser, which can take a busy machine half a minute. */
const BROWSER_STARTS = { timeout: 600_000 };
const SPINS = bench('fn() { console.log("spinning"); for (;;); }');

describeInEach(RUNTIMES, 'supervision', (runtime) => {
  it('charges an endless loop, at the first call or the 1,000th, to its own point', BROWSER_STARTS, async () => {
    const project = createProject(
      bench('cases: { first() { for (;;); }, good: () => 1, late() { if (++calls === 1000) for (;;); } }'),
    );
    const run = await project.measure(`--runs 1100 --timeout 1000 --runtime ${runtime}`);
    expect(statusesOf(run)).toEqual({ first: 'timeout', good: 'ok', late: 'timeout' });
    expect(run).toMatchObject({ status: 1, complete: true });
    await project.expectNothingLeft();
  });

  it.each([
    ['SIGINT', 130],
    ['SIGKILL', null],
  ])('leaves nothing behind after %s in an endless loop', async (signal, status) => {
    const project = createProject(SPINS);
    const run = project.start(`run --runtime ${runtime}`);
    await until(() => run.stderr.includes('spinning'));
    const started = descendantsOf(run.pid);
    run.signal(signal);
    expect((await run.ended).status).toBe(status);
    await project.expectNothingLeft(started);
  });
});

describeInEach(PROCESS_RUNTIMES, 'supervision', (runtime) => {
  it('charges an exit or a kill to its own point', async () => {
    const cases = 'exits: () => process.exit(0), good: () => 1, killed: () => process.kill(process.pid, "SIGKILL")';
    const { points } = await createProject(bench(`cases: { ${cases} }`)).measure(`--runs 3 --runtime ${runtime}`);
    expect(points.map((point) => point.error?.message)).toEqual([
      'the process exited with status 0',
      undefined,
      'the process was killed by SIGKILL, perhaps for lack of memory',
    ]);
  });

  it('charges an uncaught error to the point that caused it, not the one that was running', async () => {
    const project = createProject(
      bench(`cases: {
        timer() { setTimeout(() => { throw new Error('from a timer'); }); },
        waits: () => new Promise((resolve) => setTimeout(resolve, 5)),
        rejects() { Promise.reject(new Error('not awaited')); },
        good: () => 1,
      }`),
    );
    const { points } = await project.measure(`--runs 3 --runtime ${runtime}`);
    expect(points.map((point) => point.error?.message)).toEqual([
      'uncaught error: from a timer',
      undefined,
      'uncaught error: not awaited',
      undefined,
    ]);
  });

  it('keeps an uncaught error that the command hears of together with the finished point', async () => {
    const project = createProject(
      bench(`fn() {
        process.kill(process.ppid, 'SIGSTOP');
        setTimeout(() => process.kill(process.ppid, 'SIGCONT'), 500);
        setTimeout(() => { throw new Error('from a timer'); });
      }`),
    );
    const { points } = await project.measure(`--runs 1 --warmup 0 --runtime ${runtime}`);
    expect(points[0].error?.message).toBe('uncaught error: from a timer');
  });

  it('keeps a rejection that the runtime reports only after its timers', async () => {
    const project = createProject(
      bench(`fn: () => 1, async teardown() {
        await new Promise((resolve) => process.getBuiltinModule('timers').setImmediate(resolve));
        Promise.reject(new Error('not awaited'));
      }`),
    );
    const { points } = await project.measure(`--runs 1 --runtime ${runtime}`);
    expect(points[0].error?.message).toBe('uncaught error: not awaited');
  });
});

// Bun has no heap limit: the system kills it, as above.
describeInEach(['node', 'deno'], 'supervision', (runtime) => {
  it('charges running out of memory to its own point', async () => {
    const project = createProject(
      bench('cases: { hog() { for (const all = []; ; ) all.push(Array(1e5).fill(0.5)); }, good: () => 1 }'),
    );
    const env = { NODE_OPTIONS: '--max-old-space-size=100', DENO_V8_FLAGS: '--max-old-space-size=100' };
    const { points } = await project.measure(`--runs 2 --runtime ${runtime}`, { env, shell: 'ulimit -c 0; "$@"' });
    expect(points.map((point) => point.error?.message)).toEqual(['the process ran out of memory', undefined]);
  });
});

describeInEach(BROWSERS, 'supervision', (runtime) => {
  it('charges a crashed tab to its own point, and shows page errors', async () => {
    const project = createProject(
      bench(`cases: {
        crashes() { console.log('spinning'); for (;;); },
        good() { reportError(new Error('stray')); },
      }`),
    );
    const run = project.start(`run --runs 1 --format json --runtime ${runtime}`);
    await until(() => run.stderr.includes('spinning'));
    const tabs = descendantsOf(run.pid).filter(({ args }) =>
      /--type=renderer|-contentproc.* tab$|WebKitWebProcess/.test(args),
    );
    for (const { pid } of tabs) process.kill(pid, 'SIGKILL');
    const { stdout, stderr } = await run.ended;
    expect(statusesOf(JSON.parse(stdout))).toEqual({ crashes: 'error', good: 'ok' });
    expect(stderr).toMatch(/Page error: .*stray/);
  });

  it.each(['SIGINT', 'SIGKILL'])('leaves nothing behind after %s while the browser starts', async (signal) => {
    const project = createProject(SPINS);
    const run = project.start(`run --runtime ${runtime}`);
    await until(() => descendantsOf(run.pid).some(({ args }) => /--type=|-contentproc|MiniBrowser/.test(args)));
    const started = descendantsOf(run.pid);
    run.signal(signal);
    expect((await run.ended).stderr).not.toContain('sweepbench:');
    await project.expectNothingLeft(started);
  });
});

describe('supervision', () => {
  it('names the hook that never returned', async () => {
    const hooks = ['setup', 'setupEach', 'check', 'metrics', 'teardown'];
    const project = createProject({
      'a.bench.js': `export default ${JSON.stringify(hooks)}.map((hook) => ({ fn() {}, [hook]() { for (;;); } }));`,
    });
    const { points } = await project.measure('--runs 1 --timeout 200');
    expect(points.map((point) => [point.status, point.error.phase])).toEqual(hooks.map((hook) => ['timeout', hook]));
  });

  it('comes to an end when every worker dies, whatever the point', async () => {
    const project = createProject(bench('params: { n: [1, 2, 3] }, fn() {}, onPoint: () => process.exit(1)'));
    expect(await project.measure('--runs 1')).toMatchObject({ status: 1, complete: true });
  });

  it('ends the processes that a benchmark started', async () => {
    const project = createProject({
      'a.bench.js': `import { spawn } from 'node:child_process';
        export default { fn: () => spawn(process.execPath, ['-e', 'setInterval(() => {}, 1000)']).pid };`,
    });
    const { points } = await project.measure('--runs 1');
    await project.expectNothingLeft([{ pid: points[0].outputs[0] }]);
  });
});

describe('isolation', () => {
  const PIDS = bench('params: { n: [1, 2] }, cases: { a: () => process.pid, b: () => process.pid }');

  it.each([
    ['--processes 1', 1, 1],
    ['--isolate', 2, 1],
    ['--processes 3', 3, 3],
    ['--isolate --processes 2', 4, 2],
  ])('with %s uses %i processes, %i for each point', async (flags, inAll, forEach) => {
    const { points } = await createProject(PIDS).measure(`--runs 2 ${flags}`);
    expect(new Set(points.flatMap((point) => point.outputs)).size).toBe(inAll);
    expect(points.map((point) => new Set(point.outputs).size)).toEqual(Array(4).fill(forEach));
  });

  it('lets processes take turns, and never run together', async () => {
    const project = createProject({
      'a.bench.js': `import { appendFileSync } from 'node:fs';
        const busy = (name) => () => {
          appendFileSync('calls', name);
          for (const end = Date.now() + 15; Date.now() < end; );
          appendFileSync('calls', name);
        };
        export default { cases: { a: busy('a'), b: busy('b') } };`,
    });
    await project.measure('--isolate --runs 20');
    expect(project.read('calls')).toMatch(/^(aa|bb){40}$/);
    expect(project.read('calls').match(/a+|b+/g).length).toBeGreaterThan(5);
  });

  it('goes on after failures, and still sees that outputs differ between processes', async () => {
    const project = createProject(bench('agree: true, cases: { a: () => 1, exits: () => process.exit(), b: () => 2 }'));
    const run = await project.measure('--isolate --processes 2 --runs 2');
    expect(statusesOf(run)).toEqual({ a: 'ok', exits: 'error', b: 'ok' });
    expect(run.points[0].warnings.map(({ code }) => code)).toContain('outputs-differ');
  });

  it('widens the interval by the spread between processes', async () => {
    const project = createProject({
      'a.bench.js': `import { appendFileSync, statSync } from 'node:fs';
        let nowNs = 0;
        const setup = () => (appendFileSync('count', '.'), statSync('count').size * 1e6);
        export default { setup, fn(costNs) { nowNs += costNs; }, host: { now: () => nowNs } };`,
    });
    const [{ wall }] = (await project.measure('--processes 3 --runs 5')).points;
    expect(wall.processes.map((ns) => Math.round(ns / 1e6))).toEqual([1, 2, 3]);
    expect(wall.interval[1] - wall.interval[0]).toBeGreaterThan(2e6);
  });
});
