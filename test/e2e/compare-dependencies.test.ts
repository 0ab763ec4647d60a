import { describe, expect, it } from 'vitest';
import { ROOT } from './project.js';
import { benchOf, costing, createRepository, manifest } from './repository.js';

describe.each(['npm', 'pnpm', 'yarn', 'bun'])('comparing revisions of a project installed with %s', (manager) => {
  it('installs the dependencies of the baseline where its lockfile differs', async () => {
    const repository = createRepository({ 'work.bench.js': benchOf('engine') });
    const install = (dependencies) => {
      repository.write('package.json', manifest({ dependencies }));
      repository.shell(`${manager} install`);
    };
    install({ engine: `file:${repository.pack('engine', '1.0.0', 1)}` });
    repository.commit();
    install({
      engine: `file:${repository.pack('engine', '2.0.0', 2)}`,
      rival: `file:${repository.pack('rival', '1.0.0', 5)}`,
    });
    repository.write('rival.bench.js', benchOf('rival', 'rival'));
    const before = repository.snapshot();
    expect(await repository.compare(['main'])).toMatchObject({ status: 1, times: { work: [1, 2], rival: [5, 5] } });
    expect(repository.snapshot()).toEqual(before);
  });

  it("installs nothing where it is the same, and leads a workspace's packages to the baseline's copies", async () => {
    const sibling = manager === 'pnpm' || manager === 'bun' ? 'workspace:*' : '1.0.0';
    const repository = createRepository({
      'package.json': manifest({ private: true, workspaces: ['packages/*'] }),
      'pnpm-workspace.yaml': 'packages: [packages/*]\n',
      'packages/core/index.js': "import { cost as base } from 'engine'; export const cost = base * 1;",
      'packages/user/package.json': manifest({ name: 'user', dependencies: { '@app/core': sibling } }),
      'packages/user/work.bench.js': benchOf('@app/core'),
    });
    const dependencies = { engine: `file:${repository.pack('engine', '1.0.0', 3)}` };
    repository.write('packages/core/package.json', manifest({ name: '@app/core', main: 'index.js', dependencies }));
    repository.shell(`${manager} install`);
    repository.commit();
    repository.shell("sed -i 's/\\* 1/* 2/' packages/core/index.js");
    const { times, stderr } = await repository.compare(['main'], { shell: 'cd packages/user && "$@"' });
    expect(times).toEqual({ work: [3, 6] });
    expect(stderr).not.toContain('Installing');
  });

  it("leads an installed plug-in to the baseline's copy of its host", async () => {
    const core = manager === 'pnpm' || manager === 'bun' ? 'workspace:*' : '1.0.0';
    const repository = createRepository({
      'pnpm-workspace.yaml': 'packages: [packages/*]\n',
      'packages/core/package.json': manifest({ name: '@app/core', main: 'index.js' }),
      'packages/core/index.js': costing(1),
      'work.bench.js': benchOf('plugin'),
      '../package/package.json': manifest({ name: 'plugin', main: 'index.js', peerDependencies: { '@app/core': '*' } }),
      '../package/index.js': "export * from '@app/core';",
    });
    const dependencies = { '@app/core': core, plugin: 'file:../plugin.tgz' };
    repository.write('package.json', manifest({ private: true, workspaces: ['packages/*'], dependencies }));
    repository.shell(`tar -czf ../plugin.tgz -C .. package; ${manager} install`);
    repository.commit();
    repository.write('packages/core/index.js', costing(2));
    expect((await repository.compare(['main'])).times).toEqual({ work: [1, 2] });
  });
});

it('gives the baseline its own copy of a folder that the package manager copied', async () => {
  const repository = createRepository({
    'package.json': manifest({ dependencies: { engine: 'file:./engine' } }),
    'engine/package.json': manifest({ name: 'engine', main: 'index.js' }),
    'engine/index.js': costing(1),
    'work.bench.js': benchOf('engine'),
  });
  repository.shell('yarn install');
  repository.commit();
  repository.write('engine/index.js', costing(2));
  repository.shell('rm -r node_modules; yarn install');
  expect((await repository.compare(['main'])).times).toEqual({ work: [1, 2] });
});

describe('compare --with', () => {
  it("measures against another version of a dependency, and leaves the project's install alone", async () => {
    const repository = createRepository({
      'dist/work.js': "export * from 'engine';",
      'work.bench.js': benchOf('./dist/work.js'),
    });
    repository.shell(`npm install '${repository.pack('engine', '2.0.0', 2)}' '${repository.pack('idle', '2.0.0', 2)}'`);
    for (const name of ['engine', 'idle']) repository.pack(name, '1.0.0', 1);
    const before = repository.snapshot();
    expect(await repository.compare(['--with', 'engine@../packed/engine-1.0.0.tgz'])).toMatchObject({
      status: 1,
      times: { work: [1, 2] },
    });
    expect(await repository.compare(['--with', 'idle@../packed/idle-1.0.0.tgz'])).toMatchObject({
      status: 3,
      reasons: [expect.stringContaining('not seen to import idle 1.0.0')],
    });
    expect(await repository.refusal('compare --with absent@1')).toContain('absent is not installed');
    expect(await repository.refusal('compare --with engine')).toContain('PACKAGE@VERSION');
    expect(repository.snapshot()).toEqual(before);
  });

  it('takes a published version from the registry', async () => {
    // Only immer 9 has `enableES5`.
    const source = "import * as immer from 'immer'; export const cost = 'enableES5' in immer ? 9 : 10;";
    const repository = createRepository({ 'work.js': source, 'work.bench.js': benchOf('./work.js') });
    repository.shell(`mkdir node_modules; cp -r '${ROOT}/node_modules/immer' node_modules/`);
    expect((await repository.compare(['--with', 'immer@9'])).times).toEqual({ work: [9, 10] });
  });
});
