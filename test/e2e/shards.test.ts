import { expect, it } from 'vitest';
import { createProject } from './project.js';

const FILES = {
  'a.bench.js': `export default {
    params: { n: [1, 2, 3, 4, 5], kind: ['x', 'y'] }, where: ({ n, kind }) => n < 5 || kind === 'x',
    cases: { plus: ({ n }) => n + n, twice: ({ n }) => 2 * n }, runs: 1, memory: false };`,
};
const essence = ({ points }) => points.map((point) => [point.case, point.params, point.outputs]);

it('shards merge into the points of a whole run, with rivals together', async () => {
  const project = createProject(FILES);
  for (const i of [1, 2, 3]) await project.run(`run --shard ${i}/3 --save ${i}.json`);
  const whole = await project.measure('');
  const merged = JSON.parse((await project.run('merge 3.json 1.json 2.json 1.json --format json')).stdout);
  expect([merged.complete, essence(merged)]).toEqual([true, essence(whole)]);
  expect(merged.points).toHaveLength(18);
  for (let i = 0; i < 18; i += 2) expect(merged.points[i].environment).toBe(merged.points[i + 1].environment);

  const partial = await project.run('merge 1.json 3.json --format json');
  expect([JSON.parse(partial.stdout).complete, partial.stderr]).toEqual([false, expect.stringMatching(/shard.* 2/i)]);
  await project.run('run --shard 2/3 -p n=7,8 --save other.json');
  expect(await project.refusal('merge 1.json other.json')).toMatch(/1\.json and other\.json.*different definitions/);
});

it('the limit on points applies to a shard', async () => {
  const project = createProject(FILES);
  expect(await project.refusal('run -p n=1..1000000000 --dry-run')).toMatch(/4000000000 points/);
  expect((await project.run('run -p n=1..1000000000 --shard 5/100000000 --dry-run')).stdout).toMatch(/^\d\d points/m);
});

it('a dry run for Slurm needs no Slurm, sweeps the sets in -a, and creates nothing', async () => {
  const project = createProject(FILES);
  const args = [
    'run',
    '-b',
    'slurm',
    '--shards',
    '3',
    '-a',
    '-w node[1,2] --comment "a b"',
    '--runs',
    '2',
    '--save',
    'out.json',
    '--dry-run',
  ];
  const { status, stdout } = await project.run(args, { env: { PATH: project.path('nowhere') } });
  expect(status).toBe(0);
  expect(stdout.match(/^sbatch -w node\d --comment 'a b' .*--array=0-2 /gm)).toHaveLength(2);
  expect(stdout).toMatch(/ run --runs=2 --resume --shard "\$1\/3" /);
  expect(project.has('out.json.slurm')).toBe(false);
  expect(await project.refusal(args.slice(0, -1), { env: { PATH: project.path('nowhere') } })).toMatch(
    /sbatch is not on PATH/,
  );
  expect(await project.refusal('run --shards 3')).toMatch(/--shards needs --backend slurm/);
});
