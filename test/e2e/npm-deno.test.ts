import { cpSync, mkdirSync, realpathSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { createProject, ROOT } from './project.js';

describe("npm's deno, installed with --ignore-scripts", () => {
  const options = { env: { SWEEPBENCH_DENO: '' } };

  function install() {
    const project = createProject({ 'a.bench.mjs': 'export default { runs: 1, fn: () => typeof Deno };' });
    for (const name of ['package.json', 'bin.cjs', 'install_api.cjs'])
      cpSync(join(ROOT, 'node_modules/deno', name), project.path(`node_modules/deno/${name}`));
    mkdirSync(project.path('node_modules/.bin'));
    symlinkSync('../deno/bin.cjs', project.path('node_modules/.bin/deno'));
    return project;
  }

  it('runs a benchmark', async () => {
    const project = install();
    symlinkSync(realpathSync(join(ROOT, 'node_modules/@deno')), project.path('node_modules/@deno'));
    expect((await project.measure('--runtime deno', options)).points[0].outputs).toEqual(['object']);
  });

  it("says what to do where the platform's package is missing too", async () => {
    expect(await install().refusal('run --runtime deno', options)).toMatch(
      /deno was installed without its binary: run npm rebuild deno/,
    );
  });
});
