import { once } from 'node:events';
import { createServer } from 'node:net';
import { availableParallelism } from 'node:os';
import { describe, expect, it } from 'vitest';
import { createProject, describeInEach, PROCESS_RUNTIMES, statusesOf } from './project.js';

const codes = (point) => point.warnings.map(({ code }) => code);
const notesOf = ({ environments }) => Object.values(environments[0].notes ?? {}).join();

/** A bench file on a simulated clock, so that its times, and how often it is repeated, are the same on any machine. */
const simulated = (body, top = '') => ({
  'a.bench.mjs': `import { appendFileSync } from 'node:fs';
    let nowNs = 0;
    const work = (ns) => void (nowNs += ns);
    const log = (text) => appendFileSync('log', text + '\\n');
    ${top}
    export default { agree: false, maxTimeMs: 600_000, precision: 0.2, host: { now: () => nowNs }, ${body} };`,
});

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

// With a precision asked for, each point might need all its cap, so on a slow machine they would be finished one by one.
const LOGS_PIDS =
  simulated(`precision: undefined, params: { n: [1, 2, 3, 4] }, setup: () => ({}), teardown: (input) => log(process.pid + ' ' + input.name),
  cases: { a: (input) => (work(1e5), input.name = 'a'), b: (input) => (work(2e5), input.name = 'b') }`);

/** The cases that each process ran, one letter a point. */
function casesByProcess(project) {
  const found = {};
  for (const [pid, name] of project
    .read('log')
    .trim()
    .split('\n')
    .map((line) => line.split(' ')))
    found[pid] = (found[pid] ?? '') + name;
  return Object.values(found).sort();
}

describeInEach(PROCESS_RUNTIMES, 'by default', (runtime) => {
  it('gives each case fresh processes, each of which serves all its points', async () => {
    const project = createProject(LOGS_PIDS);
    const { points } = await project.measure(`--runtime ${runtime}`);
    expect(casesByProcess(project)).toEqual([...Array(3).fill('aaaa'), ...Array(3).fill('bbbb')]);
    expect(points.slice(0, 2).map(({ wall }) => wall.processes.map(Math.round))).toEqual([
      Array(3).fill(1e5),
      Array(3).fill(2e5),
    ]);
  });
});

describe('flags', () => {
  it.each([
    ['--no-isolate', ['abababab']],
    ['--runs 2', ['abababab']],
    ['--processes 1', ['aaaa', 'bbbb']],
    ['--no-isolate --processes 2', ['abababab', 'abababab']],
  ])('spread points over processes: %s', async (flags, expected) => {
    const project = createProject(LOGS_PIDS);
    await project.measure(`--max-time 400 ${flags}`);
    expect(casesByProcess(project)).toEqual(expected);
  });

  it('are what advice names', async () => {
    const project = createProject(simulated('fn: () => work(1e6 * ((++calls * 0.618) % 1))', 'let calls = 0;'));
    const { points } = await project.measure('--precision 0.01% --max-time 2s');
    expect(points[0].warnings[0].message).toMatch(/short of the precision asked for: raise --max-time/);
  });
});

it.runIf(process.platform === 'linux' && availableParallelism() > 1)(
  'has warm rivals take their turns on one core, but for one that waits, and lets them go afterwards',
  async () => {
    const project = createProject({
      'a.bench.mjs': `import { readFileSync } from 'node:fs';
        const cores = () => /Cpus_allowed_list:\\s*(\\S+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1];
        function compute(seen) {
          seen.add(cores());
          let sum = 0;
          for (let i = 0; i < 2e5; i++) sum = (sum * 31 + i) | 0;
          return sum;
        }
        const waits = (seen) => new Promise((resolve) => setTimeout(resolve, 2, seen.add(cores()).size));
        export default { agree: false, precision: 0.5, maxTimeMs: 60_000, memory: false, cases: { a: compute, b: compute, waits },
          host: { core: process.env.SHARED ? () => ({ load: 1 + Math.random(), stepNs: 2 }) : null },
          setup: () => new Set(), teardown: (seen) => console.log('cores ' + [...seen].join('>') + ' then ' + cores()) };`,
    });
    const [a, b, waits] = (await project.measure('--processes 1')).stderr
      .match(/^cores .*/gm)
      .sort()
      .reverse();
    expect(a).toMatch(/^cores (\S+)>\d+ then \1$/);
    expect([b, waits]).toEqual([a, expect.stringMatching(/^cores ([^>]+) then \1$/)]);
    // Where no core is ever theirs, they try one after another.
    const { stderr } = await project.measure('--processes 1 --filter b', { env: { SHARED: 'yes' } });
    expect(stderr).toMatch(/^cores (\S+)(>\d+){2,} then \1$/m);
  },
);

it('has a bounded number of processes alive', async () => {
  const cases = `Object.fromEntries([...'abcdefghijklmn'].map((name) => [name, () => (work(1e5), 1)]))`;
  const project = createProject(simulated(`cases: ${cases}, setup: () => [log('+')], teardown: () => log('-')`));
  const { points } = await project.measure('--processes 1');
  expect(points.filter((point) => point.wall)).toHaveLength(14);
  expect(
    Math.max(
      ...project
        .read('log')
        .replaceAll('\n', '')
        .match(/\++/g)
        .map((run) => run.length),
    ),
  ).toBeLessThanOrEqual(12);
});

describe('cases that cannot be isolated share a process, and the result says so', () => {
  it.each([
    ['awaited', `await new Promise((resolve, reject) => server.on('error', reject).on('listening', resolve));`],
    ['left to fail by itself', ''],
  ])('where the top level takes a port, %s', async (_, wait) => {
    const top = `const server = (await import('node:net')).createServer().listen(${await freePort()}, '127.0.0.1'); ${wait}`;
    const run = await createProject(
      simulated('cases: { a: () => (work(1e5), 1), b: () => (work(1e5), 1) }', top),
    ).measure('');
    expect(statusesOf(run)).toEqual({ a: 'ok', b: 'ok' });
    expect(notesOf(run)).toMatch(/shared a process.*EADDRINUSE/);
    expect(run.stderr).toContain('shared a process');
  });

  it.each([
    ['fails', "store.get('key').length", 5],
    ['returns nothing', "store.get('key')", 'value'],
  ])('where a case %s without another', async (how, read, output) => {
    const cases = `cases: { write: () => (work(1e5), store.set('key', 'value').size), read: () => (work(1e5), ${read}) }`;
    const run = await createProject(simulated(cases, 'const store = new Map();')).measure('');
    expect(run.points.map((point) => point.outputs[0])).toEqual([1, output]);
    expect(notesOf(run)).toContain(`"read" ${how} without the others`);
  });

  it('where outputs are not kept, and the cases run at different parameters', async () => {
    const body = `outputs: false, params: { op: ['write', 'read'] }, cases: {
      write: { where: ({ op }) => op === 'write', fn: () => (work(1e5), stored = 1) },
      read: { where: ({ op }) => op === 'read', fn: () => (work(stored ? 3e5 : 1e4), stored) } }`;
    const run = await createProject(simulated(body, 'let stored;')).measure('');
    expect([Math.round(run.points[1].wall.estimate), notesOf(run)]).toEqual([3e5, expect.stringContaining('"read"')]);
  });

  it('but not where a case fails in a later process only', async () => {
    const top = "const { statSync } = await import('node:fs'); let starts;";
    const flaky =
      "() => { starts ??= (log('.'), statSync('log').size / 2); if (starts === 2) throw new Error('now and then'); return work(1e5) ?? 1; }";
    const run = await createProject(simulated(`cases: { good: () => work(1e5) ?? 1, flaky: ${flaky} }`, top)).measure(
      '',
    );
    expect([statusesOf(run), notesOf(run)]).toEqual([{ good: 'ok', flaky: 'error' }, '']);
  });

  it('where the file listens for every point', async () => {
    const project = createProject(
      simulated(
        `cases: { a: () => work(1e5), b: () => work(1e5) }, onPoint: (point) => seen.push(point.case),
        onProgress: ({ done, total }) => done === total && log(seen.join())`,
        'const seen = [];',
      ),
    );
    expect(notesOf(await project.measure(''))).toContain('onPoint');
    expect(project.read('log')).toBe('a,b\n');
  });

  it('but not where a case fails or returns nothing anywhere', async () => {
    const cases = 'cases: { quiet: () => work(1e5), broken: () => JSON.parse(""), good: () => (work(1e5), 1) }';
    const run = await createProject(simulated(cases)).measure('');
    expect([statusesOf(run), notesOf(run)]).toEqual([{ quiet: 'ok', broken: 'error', good: 'ok' }, '']);
    expect(run.points[2].wall.processes).toHaveLength(3);
  });
});

describe('with no setting', () => {
  it('a slow first call is not the time, and the rivals are told apart', async () => {
    const project = createProject(
      simulated(
        'cases: { lazy: () => (work(ready ? 2e4 : 1.1e9), ready = true), eager: () => (work(4e4), 1) }',
        'let ready = false;',
      ),
    );
    const [lazy] = (await project.measure('--save out.json')).points;
    expect([lazy.firstCallNs, Math.round(lazy.wall.estimate), codes(lazy)]).toEqual([1.1e9, 2e4, []]);
    expect((await project.run('report out.json')).stdout).toMatch(/lazy.*fastest/);
  });

  it('a setup that fills a variable of the module has its points measured one at a time', async () => {
    const project = createProject(
      simulated('params: { n: [1, 10, 100] }, setup({ n }) { rows = n; }, fn: () => work(1e4 * rows)', 'let rows;'),
    );
    expect((await project.measure('')).points.map(({ wall }) => Math.round(wall.estimate))).toEqual([1e4, 1e5, 1e6]);
  });

  it.each([
    ['rejects', "once(server, 'listening')"],
    ['throws outside it', "new Promise((resolve) => server.on('listening', resolve))"],
  ])('setups that take one port are all measured, where the second %s', async (_, listening) => {
    const body = `params: { n: [1, 2] }, cases: { a: () => (work(1e5), 1), b: () => (work(1e5), 1) },
      async setup() { const server = createServer().listen(${await freePort()}, '127.0.0.1'); await ${listening}; return server; },
      teardown: (server) => once(server.close(), 'close')`;
    const top = "import { once } from 'node:events'; import { createServer } from 'node:net';";
    const { points } = await createProject(simulated(body, top)).measure('');
    expect(points.map((point) => point.error ?? point.status)).toEqual(Array(4).fill('ok'));
  });

  it('a generator that never ran is warned of, and does not win', async () => {
    const project = createProject(
      simulated('cases: { array: () => [work(1e6)], lazy: () => (work(1e4), (function* () {})()) }'),
    );
    const { points } = await project.measure('--save out.json');
    expect(points.map(codes)).toEqual([[], ['unconsumed']]);
    expect((await project.run('report out.json')).stdout).not.toMatch(/fastest|\d×/);
  });
});
