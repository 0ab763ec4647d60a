import { readdirSync, symlinkSync } from 'node:fs';
import { expect, it } from 'vitest';
import { createProject, until } from './project.js';

const HANGS = 'touch started; until [ -e go ]; do sleep 0.05; done';
const BENCH = 'export default { fn: () => 1, runs: 1, memory: false };';

it('a second command with the same --save exits 2 and names the first, whose lock does not outlast kill -9', async () => {
  const project = createProject({ 'a.bench.js': BENCH, 'b.bench.js': BENCH });
  symlinkSync('.', project.path('link'));
  const first = project.start(['exec', '--save', 'out.json', HANGS]);
  await until(() => project.has('started'));
  for (const args of [
    'run --save out.json',
    'exec --resume --save ./out.json true',
    'report a.json --save out.json',
    'merge a.json --save out.json',
    'compare a.bench.js b.bench.js --save other.json --save link/out.json',
  ]) {
    expect(await project.refusal(args)).toMatch(new RegExp(`out.json is being written by process ${first.pid} .*exec`));
  }
  first.signal('SIGKILL');
  await first.ended;
  expect((await project.run('run a.bench.js --save out.json --save ./out.json')).status).toBe(0);
  expect(readdirSync(project.path('.')).sort()).toEqual(['a.bench.js', 'b.bench.js', 'link', 'out.json', 'started']);
});

it('a folder of exec has one writer', async () => {
  const project = createProject();
  const args = ['exec', '-o', 'out', '--resume', HANGS];
  const first = project.start(args);
  await until(() => project.has('started'));
  expect(await project.refusal(args)).toContain(`out/sweep_0 is being written by process ${first.pid}`);
  project.write('go', '');
  expect((await first.ended).status).toBe(0);
  expect(readdirSync(project.path('out/sweep_0')).filter((name) => name.includes('lock'))).toEqual([]);
});

it('several reports may save to one file at once', async () => {
  const project = createProject();
  await project.run('exec --save in.json true');
  const reports = await Promise.all([1, 2, 3].map(() => project.run('report in.json --save out.html')));
  expect(reports.map(({ status }) => status)).toEqual([0, 0, 0]);
  expect(readdirSync(project.path('.')).sort()).toEqual(['in.json', 'out.html']);
});
