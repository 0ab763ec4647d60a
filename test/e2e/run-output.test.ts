import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { createProject, describeInEach, PROCESS_RUNTIMES, ROOT, RUNTIMES } from './project.js';

const sumOf = (text, pattern) =>
  [...text.matchAll(pattern)].reduce((sum, [, count]) => sum + Number(count.replaceAll(',', '')), 0);

describeInEach([...PROCESS_RUNTIMES, 'chromium'], "a worker's output", (runtime) => {
  it.each(runtime === 'chromium' ? ['console.log(line)'] : ['console.log(line)', 'process.stdout.write(line + "\\n")'])(
    'is shown or counted to the last line, and is no leak: %s',
    async (write) => {
      const project = createProject({
        'a.bench.mjs': `const line = 'hello there';
          let lines = 0;
          export default {
            fn() { for (let i = 0; i < 20; i++, lines++) ${write}; },
            teardown() { const line = 'wrote ' + lines; lines = 0; ${write}; },
          };`,
      });
      const { stderr, points } = await project.measure(
        `--runs ${runtime === 'chromium' ? 30 : 2000} --runtime ${runtime}`,
      );
      const written = sumOf(stderr, /^wrote (\d+)$/gm);
      expect(written).toBeGreaterThanOrEqual(600);
      expect(stderr.match(/^hello there$/gm).length + sumOf(stderr, /^\[([\d,]+) lines? of output left out]$/gm)).toBe(
        written,
      );
      expect(stderr.length).toBeLessThan(30_000);
      if (runtime !== 'chromium') expect(points[0].warnings.map(({ code }) => code)).not.toContain('leak');
    },
  );
});

async function expectTimed(project, runtime) {
  const { points } = await project.measure(`--runs 3 --runtime ${runtime}`);
  expect(points).toMatchObject([{ status: 'ok', outputs: [1, 1, 1] }]);
}

describeInEach(RUNTIMES, 'fake timers', (runtime) => {
  it("from sinon, at a file's top level, do not hang the worker", async () => {
    const project = createProject({
      'node_modules/.keep': '',
      'a.bench.mjs': `import sinon from 'sinon';
        const clock = sinon.useFakeTimers();
        export default { fn() { let n = 0; setTimeout(() => n++, 50); clock.tick(100); return n; } };`,
    });
    symlinkSync(join(ROOT, 'node_modules', 'sinon'), project.path('node_modules/sinon'), 'junction');
    await expectTimed(project, runtime);
  });
});

describeInEach(['node'], 'fake timers', (runtime) => {
  it.each([
    ['at the top level', 'mock.timers.enable(); const hooks = {};'],
    ['in a hook', 'const hooks = { setup: () => mock.timers.enable(), teardown: () => mock.timers.reset() };'],
  ])('from node:test, %s, do not hang the worker', async (_, install) => {
    const project = createProject({
      'a.bench.mjs': `import { mock } from 'node:test';
        ${install}
        export default { ...hooks, fn() { let n = 0; setTimeout(() => n++, 50); mock.timers.tick(100); return n; } };`,
    });
    await expectTimed(project, runtime);
  });
});
