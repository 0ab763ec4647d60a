import { expect, test } from 'vitest';
import { BRIEFLY, foreignProject, LOG, namesOf } from './other-tools-project.js';

test('suites, tables, modes and hooks', async () => {
  const project = foreignProject({
    'a.bench.ts': `${LOG}
      import { afterAll, beforeAll, bench, describe } from 'vitest';
      beforeAll(() => { log('file'); return () => log('/file'); });
      describe('outer', async () => {
        await null;
        bench(late, () => log('a'), { setup: (task, mode) => log(mode), teardown: () => log('down'), iterations: 3 });
        bench.skip('skipped', () => {});
        bench.todo('todo');
        bench.runIf(false)('not run', () => {});
        describe.each([[1, 'x'], [2, 'y']])('%i %s', (n, letter) => {
          afterAll(() => log('/' + letter));
          bench('b', () => log(letter + n), { setup(task) { task.opts.beforeEach = () => log('each'); } });
        });
      });
      describe.skip('off', () => { throw new Error('declared'); });
      const late = 'a';`,
    'b.bench.ts': `import { bench, describe } from 'vitest';
      bench('other', () => {});
      describe('outer', () => { bench.only('b', () => {}); bench('c', () => {}); });`,
  });
  const result = await project.measure('--runs 1');
  expect(namesOf(result)).toEqual([
    'outer (a.bench.ts) / a',
    'outer > 1 x / b',
    'outer > 2 y / b',
    'outer (b.bench.ts) / b',
  ]);
  expect(project.read('events.txt')).toBe(
    'file warmup a down run a down /file file each x1 each x1 /x /file file each y2 each y2 /y /file ',
  );
  expect(result.stderr).toMatch(/^Note: a\.bench\.ts:7: iterations is not used/m);
});

test.each([
  ['happy-dom', []],
  ['jsdom', ['vitest']],
])('the config gives aliases, constants, setup files and %s', async (environment, more) => {
  const project = foreignProject(
    {
      'vitest.config.ts': `import { defineConfig } from 'vitest/config';
        export default defineConfig(() => ({
          plugins: [{ name: 'magic' }],
          define: { __SIZE__: '2 + 1', 'import.meta.env.WORD': '"w"' },
          resolve: { alias: [{ find: '@', replacement: __dirname + '/src' }, { find: /^~(.*)/, replacement: '/src/$1' }] },
          test: { environment: '${environment}', setupFiles: './setup' },
        }));`,
      'setup.ts': `import { beforeEach } from 'vitest'; globalThis.tag = 'p'; beforeEach(() => { throw new Error('for tests'); });`,
      'src/make.ts': `export { size } from '~size'; export const make = () => document.createElement(tag);`,
      'src/size.js': 'export const size = __SIZE__ + import.meta.env.WORD;',
      'test/a.benchmark.ts': `import { bench ${more.length ? ', expect' : ''} } from 'vitest';
        import { make, size } from '@/make';
        bench('dom', () => {
          const element = make();
          element.dispatchEvent(new Event('click'));
          ${more.length ? 'expect(size).toBe("3w");' : ''}
          if (element.outerHTML + size !== '<p></p>3w' || !window.document) throw new Error(size);
        });`,
    },
    [environment, ...more],
  );
  const result = await project.measure(BRIEFLY);
  expect(namesOf(result)).toEqual(['a / dom']);
  expect(result.stderr).toContain("vitest.config.ts:3: Vite's plugins are not run: magic");
  expect(result.stderr).not.toContain('bundle');
});

test.each([
  [
    `import { test } from 'vitest';\ntest('t', async ({ bench }) => { await bench('a', () => {}).run(); });`,
    /a\.bench\.ts:2: .*provider: 'sweepbench\/vitest'/,
  ],
  [
    `import { bench, vi } from 'vitest';\nvi.mock('./x');\nbench('a', () => {});`,
    /a\.bench\.ts:2: vi\.mock is not supported/,
  ],
  [
    `// @vitest-${'environment'} edge-runtime\nimport { bench } from 'vitest';\nbench('a', () => {});`,
    /a\.bench\.ts:1: the environment "edge-runtime"/,
  ],
  [`import { bench } from 'vitest';\nbench.skip('a', () => {});`, /a\.bench\.ts: it declares no benchmark/],
  [
    `import { bench, describe } from 'vitest';\ndescribe('a', () => { null.x; });\nbench('a', () => {});`,
    /a\.bench\.ts:2: Cannot read/,
  ],
])('what cannot be measured is refused at its line: %#', async (text, message) => {
  expect(await foreignProject({ 'a.bench.ts': text }).refusal('run a.bench.ts')).toMatch(message);
});

test('a file may take bench from a global that a setup file has made', async () => {
  const project = foreignProject({
    'vitest.config.mjs': `export default { test: { globals: true, setupFiles: './globals.mjs' } };`,
    'globals.mjs': `import * as vitest from 'vitest'; globalThis.bench = vitest.bench;`,
    'a.bench.mjs': `describe('group', () => {\n  bench('a', () => {});\n});`,
  });
  expect(namesOf(await project.measure(BRIEFLY))).toEqual(['group / a']);
});
