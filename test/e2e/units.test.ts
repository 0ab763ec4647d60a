import { writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { createProject, until } from './project.js';

const PATIENCE = { timeout: 120_000 };

const sortsOf = ({ points }) => points.map(({ metrics, units }) => `${metrics.sort} ${units?.sort}`);

it('gives a metric one unit over runs, points and shards, and in the kept output', PATIENCE, async () => {
  const project = createProject({
    'flip.sh': 'if rm flip 2>/dev/null; then echo "sort: $1"; else touch flip; echo "sort: 1s"; fi',
  });
  const sweep = ['exec', '--runs', '2', '--warmup', '0', 'sh flip.sh [980ms,1m29s]'];
  for (const shard of [1, 2]) await project.run([...sweep, '--shard', `${shard}/2`, '--save', `${shard}.json`]);
  expect([1, 2].flatMap((shard) => sortsOf(project.json(`${shard}.json`)))).toEqual(['990 ms', '45 s']);
  const merged = await project.run('merge 1.json 2.json --save all.json');
  expect(merged.status).toBe(0);
  expect(sortsOf(project.json('all.json'))).toEqual(['990 ms', '45000 ms']);

  const whole = await project.run(['exec', '--runs', '1', 'echo sort: [980ms,1.020s]', '-o', 'out']);
  expect(whole.stdout).toMatch(/ 980 ms\n.* 1020 ms\n/);
  const table = await project.run('collect out/sweep_0 -i data-file-path');
  expect(table.stdout).toBe('p0,sort\n980ms,980\n1.020s,1020\n');
});

it.each([
  ['with units', (journal) => journal],
  ['from before units were kept', (journal) => journal.replace(/,"units":\{[^}]*\}/g, '')],
])('resumes a journal %s', PATIENCE, async (_, rewrite) => {
  // The first round prints seconds and the second milliseconds. The last run of all waits to be killed.
  const project = createProject({
    'sort.sh': `echo >> runs; n=$(wc -l < runs); if [ $n -eq 4 ]; then touch waiting; sleep 100; fi
if [ $n -le 2 ]; then echo "sort: 1.020s"; else echo "sort: 980ms"; fi`,
  });
  const sweep = ['exec', '--runs', '2', '--warmup', '0', 'sh sort.sh [a,b]', '--save', 'out.json'];
  const first = project.start(sweep);
  await until(() => project.has('waiting'));
  first.signal('SIGKILL');
  await first.ended;
  writeFileSync(project.path('out.json.journal'), rewrite(project.read('out.json.journal')));
  expect((await project.run([...sweep, '--resume'])).stderr).toContain('1 of 2 points are already measured');
  expect(sortsOf(project.json('out.json'))).toEqual(['1000 ms', '1000 ms']);
});
