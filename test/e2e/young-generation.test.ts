import { expect, test } from 'vitest';
import { createProject } from './project.js';

const FILE = `import { getHeapSpaceStatistics } from 'node:v8';
  const megabytes = getHeapSpaceStatistics().find(({ space_name }) => space_name === 'new_space').space_size / 2 ** 20;
  export default { fn: () => (process.execArgv.join().includes('min-semi') ? 'passed on' : megabytes) };`;

test.each([
  ['adaptive mode', '--max-time 100', {}, true],
  ['fixed mode', '--runs 1', {}, false],
  ['a size of the user’s', '--max-time 100', { NODE_OPTIONS: '--max-semi-space-size=2' }, false],
])(
  'the young generation starts at full size, and the result says so, or neither: %s',
  async (_, flags, env, isSized) => {
    const { points, environments } = await createProject({ 'a.bench.mjs': FILE }).measure(flags, { env });
    expect(points[0].outputs[0] >= 32).toBe(isSized);
    expect(environments[0].engineFlags).toEqual(isSized ? ['--min-semi-space-size=16'] : undefined);
  },
);
