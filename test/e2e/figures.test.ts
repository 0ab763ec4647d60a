import { describe, expect, it } from 'vitest';
import { createProject } from './project.js';

const FILES = {
  'a.bench.js': `export default {
    name: 'sum', params: { n: [10, 100], kind: ['sorted', 'random'] }, runs: 2, memory: false, work: ({ n }) => ({ items: n }),
    cases: { old: () => 1, new: { where: ({ n }) => n < 100, fn: () => 1 } },
  };`,
};

const namesOf = ({ points }) => points.map(({ case: name, params }) => `${name} ${params.n} ${params.kind}`);

describe('--filter', () => {
  it.each([
    ['100', ['old 100 sorted', 'old 100 random']],
    ['n=10', ['old 10 sorted', 'new 10 sorted', 'old 10 random', 'new 10 random']],
    ['sort --filter new', ['old 10 sorted', 'new 10 sorted', 'new 10 random', 'old 100 sorted']],
  ])('%s chooses by the values of parameters too', async (filter, names) => {
    expect(namesOf(await createProject(FILES).measure(`--filter ${filter}`))).toEqual(names);
  });

  it('makes another sweep of other values', async () => {
    const project = createProject(FILES);
    const [a, b] = [await project.measure('--filter sorted'), await project.measure('--filter random')];
    expect(a.sweep.id).not.toBe(b.sweep.id);
  });
});

describe('the flags of a report', () => {
  it('choose the baseline and the columns, and the saved result keeps the baseline', async () => {
    const project = createProject(FILES);
    const { stdout } = await project.run('run --baseline old --columns ratio,items --save a.json --save a.md');
    expect(stdout).toMatch(/^case +ratio +95% +items\/s$/m);
    expect(project.read('a.md')).toMatch(/\| old \| baseline \| {2}\| [\d.]+ \w \|/);
    const narrow = await project.run('report a.json --columns all', { env: { COLUMNS: '60' } });
    expect(narrow.stdout).toMatch(/old .*baseline/);
    expect(Math.max(...narrow.stdout.split('\n').map((line) => line.length))).toBeLessThanOrEqual(60);
    expect((await project.run('report a.json --no-rank')).stdout).not.toMatch(/baseline|fastest|×/);
    expect(await project.refusal('report a.json --columns p98')).toContain('no column "p98"');
  });

  it('refuse an unknown baseline before measuring, and lose nothing to an unknown column', async () => {
    const project = createProject(FILES);
    expect(await project.refusal('run --baseline older')).toContain('the cases are "old", "new"');
    expect(await project.refusal('exec --baseline b true')).toContain('names no case');
    const { status, stdout, stderr } = await project.run('run --columns tim --save a.json');
    expect([status, project.json('a.json').points.length]).toEqual([2, 6]);
    expect(stdout + stderr).toMatch(/ops\/s.*no column "tim"/s);
  });

  it('work for commands', async () => {
    const args = [
      'exec',
      '-n',
      '2',
      '--latency',
      '--baseline',
      'sleep [0.2]',
      '--format',
      'json',
      'sleep [0.2]',
      'sleep 0.1',
    ];
    const { points } = JSON.parse((await createProject().run(args)).stdout);
    expect(points[0]).toMatchObject({ baseline: true, command: 'sleep 0.2', latency: { count: 2 } });
    expect(points[1].baseline).toBeUndefined();
  });
});

it('finds the first difference, and the percentiles, across processes', async () => {
  const project = createProject({
    'a.bench.js': `const page = (rule) => Array.from({ length: 2000 }, (_, i) => ({ html: i === 3 ? rule : 'p' + i }));
      export default { maxTimeMs: 300, memory: false,
        cases: { a: () => page('<hr>'), b: () => page('<hr />'), pid: () => page(String(process.pid)) } };`,
  });
  const { points } = await project.measure('--processes 2 --latency');
  const messages = points.map(({ warnings }) => warnings.find(({ code }) => code === 'outputs-differ')?.message);
  expect(messages).toEqual([expect.stringContaining('b ([3].html: "<hr>" against "<hr />")'), messages[0], undefined]);
  expect(points[2].outputVaries).toBe(true);
  expect(points[0].latency.p50).toBeLessThan(points[0].latency.max);
});

it('points to --runtime where a bench file needs a page to load', async () => {
  const project = createProject({ 'a.bench.js': 'export default { name: document.title, fn() {} };' });
  expect(await project.refusal('run')).toMatch(/document is not defined.*--runtime chromium/s);
});
