import { appendFileSync, cpSync, readFileSync, rmSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { ADD_WASM } from './loading-projects.js';
import { createProject, describeInEach, PROCESS_RUNTIMES, until } from './project.js';

/** Logs its calls to the file `calls`. While a file `stall-N` is there, it never gets past n = N. */
const BENCH = `import { appendFileSync, existsSync } from 'node:fs';
  export default [1, 2, 3].map((n) => ({
    name: 'b' + n,
    params: { size: [1] },
    runs: 1,
    fn() {
      if (existsSync('stall-' + n)) for (console.log('stalled'); ; );
      appendFileSync('calls', String(n));
    },
  }));`;
const SAVE = 'run --save out.json';
const JOURNAL = 'out.json.journal';

async function stopAt(project, n, signal, args = SAVE) {
  project.write(`stall-${n}`, '');
  const run = project.start(args);
  await until(() => run.stderr.includes('stalled'));
  run.signal(signal);
  const ended = await run.ended;
  rmSync(project.path(`stall-${n}`));
  return ended;
}

async function killedAt(n) {
  const project = createProject({ 'a.bench.js': BENCH });
  await stopAt(project, n, 'SIGKILL');
  return project;
}

describe('an interrupted run', () => {
  it('saves what is finished on Ctrl-C, and --resume measures only the rest', async () => {
    const project = createProject({ 'a.bench.js': BENCH });
    expect(await stopAt(project, 3, 'SIGINT')).toMatchObject({
      status: 130,
      stderr: expect.stringContaining('--resume'),
    });
    expect(project.json('out.json')).toMatchObject({ complete: false, points: { length: 2 } });
    expect((await project.run('report out.json')).status).toBe(0);
    expect((await project.run(`${SAVE} --resume`)).status).toBe(0);
    expect(project.json('out.json')).toMatchObject({
      complete: true,
      points: { length: 3 },
      environments: { length: 1 },
    });
    expect(project.read('calls')).toBe('123');
    expect(project.has(JOURNAL)).toBe(false);
  });

  it('resumes after kill -9 and a torn line, twice, and then has nothing left to do', async () => {
    const project = await killedAt(2);
    appendFileSync(project.path(JOURNAL), '{"point":{"bench');
    await stopAt(project, 3, 'SIGKILL', `${SAVE} --resume`);
    expect((await project.run(`${SAVE} --resume`)).stderr).toContain('2 of 3 points');
    const { points } = project.json('out.json');
    expect((await project.run(`${SAVE} --resume`)).stderr).toContain('Nothing to resume');
    expect(project.json('out.json').points).toEqual(points);
    expect(project.read('calls')).toBe('123');
  });

  it('leaves an earlier file alone when no point was finished', async () => {
    const project = createProject({ 'a.bench.js': BENCH, 'out.json': 'earlier' });
    expect((await stopAt(project, 1, 'SIGINT')).status).toBe(130);
    expect(project.read('out.json')).toBe('earlier');
  });

  it('keeps its journal when --resume is forgotten, even twice', async () => {
    const project = await killedAt(3);
    const journal = project.read(JOURNAL);
    expect((await stopAt(project, 1, 'SIGKILL')).stderr).toContain(`${JOURNAL}.old`);
    await project.run(SAVE);
    expect(project.read(`${JOURNAL}.old`)).toBe(journal);
  });
});

describe('a journal', () => {
  it('is refused with the reason, and kept, when the definition changed', async () => {
    const project = await killedAt(2);
    const journal = project.read(JOURNAL);
    expect(await project.refusal(`${SAVE} --resume -p size=2`)).toContain('the parameters changed');
    expect(await project.refusal(`${SAVE} --resume --runs 2`)).toContain('the settings changed');
    project.write('a.bench.js', BENCH.replace('String(n)', 'String(-n)'));
    expect(await project.refusal(`${SAVE} --resume`)).toContain('the source code changed');
    expect(project.read(JOURNAL)).toBe(journal);
  });

  it('is refused by line when it is damaged before its end', async () => {
    const project = await killedAt(3);
    project.write(JOURNAL, project.read(JOURNAL).replace('{"point"', '{point'));
    expect(await project.refusal(`${SAVE} --resume`)).toContain(`line 3 of ${JOURNAL} is damaged`);
  });

  it('of version 1 always resumes', async () => {
    const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));
    const project = createProject({ 'a.bench.js': fixture('journal-1.js'), [JOURNAL]: fixture('journal-1.jsonl') });
    const { points, complete } = await project.measure('--save out.json --resume', { env: { WHEN: 'now' } });
    expect([complete, ...points.map((point) => point.outputs[0])]).toEqual([true, 'then', 'then', 'now', 'now']);
  });
});

/** Reaches each of its other files in a different way. The point `late` waits while there is a file `stall-1`. */
const FAR_FLUNG = {
  'package.json': '{ "type": "module" }',
  'lib/imported.js': 'export default 1;',
  'lib/required.cjs': 'module.exports = 1;',
  'lib/thread.js': 'import "./deep.js";',
  'lib/deep.js': '',
  'bin/add.wasm': ADD_WASM,
  'a.bench.js': `import { existsSync, readFileSync } from 'node:fs';
    import { createRequire } from 'node:module';
    import { join } from 'node:path';
    const at = (...parts) => join(import.meta.dirname, 'lib', parts.join('.'));
    export const startThread = () => new Worker(new URL('./lib/thread.js', import.meta.url));
    async function setup() {
      await import(at('imported', 'js'));
      createRequire(import.meta.url)(at('required', 'cjs'));
      await WebAssembly.compile(readFileSync(join(import.meta.dirname, 'bin', 'add.wasm')));
    }
    export default [
      { name: 'early', runs: 1, setup, fn() {} },
      { name: 'late', runs: 1, fn() { if (existsSync('stall-1')) for (console.log('stalled'); ; ); } },
    ];`,
};

describeInEach(PROCESS_RUNTIMES, 'the sources of a run', (runtime) => {
  it('include every module and .wasm file that it loaded, however late and by whatever name', async () => {
    const project = createProject(FAR_FLUNG);
    const command = `${SAVE} --runtime ${runtime} --resume`;
    await stopAt(project, 1, 'SIGKILL', command);
    const edited = ['bin/add.wasm', 'lib/deep.js', 'lib/imported.js', 'lib/required.cjs'];
    for (const name of edited) appendFileSync(project.path(name), ' ');
    expect(await project.refusal(command)).toMatch(/the source code changed: \S+ and 3 more\)/);
    for (const name of edited) project.write(name, FAR_FLUNG[name]);
    project.write('notes.json', '{}');
    expect((await project.run(command)).stderr).toContain('1 of 2 points');
    appendFileSync(project.path('lib/imported.js'), ' ');
    expect((await project.run(command)).stderr).toContain('every point is measured');
  });
});

describe('a source that is edited during a run', () => {
  it('stops it, since fresh workers would measure other code', async () => {
    const project = createProject({
      'lib.mjs': 'export const n = 1;',
      'a.bench.mjs': `import { writeFileSync } from 'node:fs';
        import { n } from './lib.mjs';
        export default [() => writeFileSync('lib.mjs', 'export const n = 2;'), () => n].map((fn) => ({ runs: 1, fn }));`,
    });
    const { status, stderr } = await project.run('run');
    expect([status, stderr]).toEqual([2, expect.stringContaining('lib.mjs changed during the run')]);
  });
});

describe('a result of version 1', () => {
  it('is known to be finished, although its digest was of a bundle', async () => {
    const project = createProject();
    cpSync(new URL('fixtures/finished-1', import.meta.url), project.path(''), { recursive: true });
    expect((await project.run(`${SAVE} --resume`)).stderr).toContain('Nothing to resume');
  });
});

describe('a full disk', () => {
  const many = 'export default { params: { n: [...Array(60).keys()] }, runs: 1, fn: ({ n }) => n };';

  it('gives a clear error, leaves the earlier file whole, and can be resumed from', async () => {
    const project = createProject({ 'a.bench.js': many, 'out.csv': 'earlier' });
    const { status, stderr } = await project.run('run --save out.csv', { shell: 'ulimit -f 8; "$@"' });
    expect(stderr).toMatch(/\nsweepbench: cannot write out.csv.journal: [^\n]*\n$/);
    expect([status, project.read('out.csv')]).toEqual([2, 'earlier']);
    const resumed = await project.measure('--save out.csv --resume');
    expect(resumed.stderr).toMatch(/Resuming: [1-9]\d* of 60/);
    expect(resumed.points).toHaveLength(60);
  });

  it("is named when even the workers' files cannot be written", async () => {
    const project = createProject({ 'a.bench.js': many });
    expect(await project.refusal('run', { shell: 'ulimit -f 0; "$@"' })).toContain('cannot write');
  });
});
