import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { PACKAGE } from './installed.js';
import { createProject } from './project.js';
import { describeInVersions, VERSIONS_FOLDER } from './versions.js';

const FILES = {
  'package.json': '{ "type": "module" }',
  'vitest.config.js': "export default { test: { benchmark: { provider: 'sweepbench/vitest' } } };",
  'sum.bench.js': `import { expect, test } from 'vitest';
    const sum = (n) => { let total = 0; for (let i = 0; i < n; i++) total += Math.sqrt(i); return total; };
    test('compares', async ({ bench }) => {
      const results = await bench.compare(
        bench('short', () => sum(10)),
        bench('long', { writeResult: 'long.json' }, () => sum(100000)),
        { time: 400 },
      );
      expect(results.get('short')).toBeFasterThan(results.get('long'), { delta: 0.9 });
    });
    test('against a stored baseline', async ({ bench }) => {
      const results = await bench.compare(bench('now', () => sum(1000)), bench.from('stored', 'long.json'), { time: 200 });
      expect(results.get('stored')).toBeSlowerThan(results.get('now'));
    });
    test('fails', async ({ bench }) => {
      await bench('broken', () => { throw new Error('on purpose'); }).run();
    });`,
};

describeInVersions(['node-24'], 'Vitest 5', ({ options }) => {
  it('compares, asserts and stores baselines through sweepbench/vitest', async () => {
    const project = createProject(FILES);
    mkdirSync(project.path('node_modules'));
    symlinkSync(join(VERSIONS_FOLDER, 'vitest'), project.path('node_modules/vitest'));
    symlinkSync(PACKAGE, project.path('node_modules/sweepbench'));
    const cli = join(VERSIONS_FOLDER, 'vitest', 'vitest.mjs');
    const { stdout, stderr } = await project.run('bench --run', { ...options, cli, env: { NO_COLOR: '1' } });
    expect(stdout + stderr).toMatch(/Tests +1 failed \| 2 passed/);
    expect(stderr).toMatch(/"broken" failed in \w+: on purpose[\s\S]*sum\.bench\.js:16/);
    expect(stdout).not.toContain('NaN');
    const { latency, throughput } = project.json('long.json');
    expect(Object.values({ ...latency, ...throughput }).every(Number.isFinite)).toBe(true);
    expect(latency.mean * throughput.mean).toBeCloseTo(1000);
  });
});
