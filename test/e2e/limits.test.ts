import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { createProject } from './project.js';

it.each([
  [['-b', 'slurm', '--dry-run', 'echo range(1e12)'], '20000000 tasks, and the most is 1000000'],
  [['-b', 'slurm', '-o', 'out', '--shards', '2', 'echo range(1e12)'], 'more --shards'],
  [['-b', 'slurm', '--dry-run', '--shards', '1000001', 'true'], '--shards 1000001 makes'],
  [['-b', 'slurm', '--dry-run', '-a', '--mem=range(1e12)', 'true'], 'the most is 1000000'],
  [['-b', 'slurm', '--dry-run', '-a', '--array=0-9%2', 'true'], '--max-running'],
  [['--shard', '1/1000001', '--save', 'out.json', 'true'], 'the most is 1000000'],
])('exec %j is refused before anything is listed or written', async (args, cause) => {
  const project = createProject();
  const env = { PATH: project.path('nowhere'), NODE_OPTIONS: '--max-old-space-size=100' };
  expect(await project.refusal(['exec', '--shell', '/bin/sh', ...args], { env })).toContain(cause);
  expect(readdirSync(project.path('.'))).toEqual([]);
});

it('a bench file that does not finish loading is refused with the limit and the flag that raises it', async () => {
  // The supervisor counts its checks, so a quicker timer brings the limit sooner.
  const project = createProject({
    'a.bench.js': 'for (;;); export default { fn() {} };',
    'hurry.cjs': 'const real = setInterval; globalThis.setInterval = (tick) => real(tick, 1);',
  });
  const shell = '"$1" --require ./hurry.cjs "$2" run --timeout 90s';
  expect(await project.refusal([], { shell })).toMatch(/did not finish loading in node within 90 s.*--timeout/);
});
