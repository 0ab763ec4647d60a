import { expect, it } from 'vitest';
import { createProject } from './project.js';

it('compares commands whose text changed, where they keep a name', async () => {
  const project = createProject();
  const exec = (file, command) => project.run(['exec', '--case-name', 'build', '--save', file, '-n', '3', command]);
  await exec('old.json', 'sleep 0.01');
  await exec('new.json', 'sleep 0.010');
  const { rows } = JSON.parse((await project.run('compare old.json new.json --format json')).stdout);
  expect(rows).toMatchObject([{ case: 'build', ratio: expect.any(Number) }]);
});

it('refuses names that do not match the commands in number', async () => {
  expect(await createProject().refusal('exec --case-name a true false')).toContain('2 times, not 1');
});
