import { afterEach, expect, it, vi } from 'vitest';
import { askedClusters, refuseOwnFlags } from '../../../src/node/slurm/user-arguments.js';

afterEach(() => vi.unstubAllEnvs());

it.each([
  ['--array=0-9%2', '--max-running'],
  ['--time=5 -a 1-3', '--max-running'],
  ['--arr 1-3', '--max-running'],
  ['-HJmine', '--job-name'],
  ['--output "a b"', '--output'],
  ['-D /tmp', '--chdir'],
])('refuses %j, which would be overridden', (text, named) => {
  expect(() => refuseOwnFlags(text)).toThrow(named);
});

it('lets through what only looks like such a flag', () => {
  expect(() =>
    refuseOwnFlags('-Aacct -pgpu --account=a --overcommit --comment "-o x" --error=e -wnodea'),
  ).not.toThrow();
});

it('finds the clusters in any spelling, and else in the environment', () => {
  vi.stubEnv('SLURM_CLUSTERS', undefined);
  vi.stubEnv('SBATCH_CLUSTERS', 'env');
  const texts = ['-M a', '-Ma,b', '--clusters=a -M b', '--cluster a', '--cluster-constraint=x'];
  expect(texts.map(askedClusters)).toEqual([['a'], ['a', 'b'], ['b'], ['a'], ['env']]);
});
