import { chmodSync } from 'node:fs';
import { delimiter } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { findRuntime } from '../../../../src/node/load/find/runtimes.js';
import { createProject } from '../../../e2e/project.js';

const BINARY = Buffer.alloc(2e6);

/** Makes the search see a project of executable files, some of its folders as PATH, and a platform. */
function simulate(platform, files, path = []) {
  const project = createProject(files);
  for (const name of Object.keys(files)) chmodSync(project.path(name), 0o755);
  const spies = [
    vi.spyOn(process, 'platform', 'get').mockReturnValue(platform),
    vi.spyOn(process, 'cwd').mockReturnValue(project.path('')),
  ];
  vi.stubEnv('PATH', path.map(project.path).join(delimiter));
  for (const name of ['DENO', 'BUN', 'FIREFOX']) vi.stubEnv(`SWEEPBENCH_${name}`, '');
  onTestFinished(() => {
    for (const spy of spies) spy.mockRestore();
    vi.unstubAllEnvs();
  });
  return project;
}

describe('on a simulated Windows', () => {
  it.each(['deno', 'firefox'])('a script for sh is passed over for %s.exe', (name) => {
    const project = simulate('win32', { [`node_modules/.bin/${name}`]: '#!/bin/sh', [`tools/${name}.exe`]: BINARY }, [
      'tools',
    ]);
    expect(findRuntime(name)).toBe(project.path(`tools/${name}.exe`));
  });

  it.each([
    ['in the project', 'node_modules/.bin', 'node_modules/bun'],
    ['globally', 'npm', 'npm/node_modules/bun'],
  ])("npm's script leads to the binary that it installed %s", (_, bin, folder) => {
    const files = { [`${bin}/bun`]: '#!/bin/sh', [`${folder}/package.json`]: '{}', [`${folder}/bin/bun.exe`]: BINARY };
    const project = simulate('win32', files, ['npm']);
    expect(findRuntime('bun')).toBe(project.path(`${folder}/bin/bun.exe`));
  });
});
