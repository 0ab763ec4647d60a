import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, it, onTestFinished } from 'vitest';
import { PLAIN, seenIn, TYPED, WRITTEN_FOR_COMMONJS } from './loading-projects.js';
import { createProject, statusesOf } from './project.js';
import { describeInVersions, NODES, OLD_DENO } from './versions.js';

describeInVersions([...NODES, OLD_DENO], 'the runner', ({ runtime, number, options }) => {
  const flag = `--runtime ${runtime}`;

  it.each([['plain', PLAIN], ['typed', TYPED], ...(runtime === 'node' ? [['CommonJS', WRITTEN_FOR_COMMONJS]] : [])])(
    'loads a %s project, and downloads nothing',
    async (_, { files, seen }) => {
      const asked = [];
      const registry = createServer((request, response) => response.writeHead(404).end(void asked.push(request.url)));
      await once(registry.listen(0, '127.0.0.1'), 'listening');
      onTestFinished(() => registry.close());
      const env = { ...options.env, NPM_CONFIG_REGISTRY: `http://127.0.0.1:${registry.address().port}` };
      expect(await seenIn(createProject(files), flag, { ...options, env })).toEqual(seen);
      expect(asked).toEqual([]);
    },
  );

  it('measures, and charges an error and an exit to their own points', async () => {
    const project = createProject({
      'a.bench.ts': `type Unused = 1;
        export default { cases: { good: () => 1, throws() { throw new Error('no'); }, exits: () => process.exit(1) } };`,
    });
    const run = await project.measure(`--runs 3 ${flag}`, options);
    expect(statusesOf(run)).toEqual({ good: 'ok', throws: 'error', exits: 'error' });
    expect(run.points[1].error.stack).toContain('a.bench.ts:2:');
    expect(run.environments[0].version.startsWith(`${number}.`)).toBe(true);
    await project.expectNothingLeft();
  });
});
