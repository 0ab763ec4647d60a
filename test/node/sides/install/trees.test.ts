import { existsSync, readFileSync, realpathSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { cloneTree } from '../../../../src/node/sides/install/clone-tree.js';
import { keepInstall, restoreInstall } from '../../../../src/node/sides/install/install-cache.js';
import { linkPackages } from '../../../../src/node/sides/install/link-packages.js';
import { scratchFolder } from '../../scratch-folder.js';

/** A workspace with an installed package, a tool's cache, and a member that is linked in two ways. */
function workspace() {
  const root = scratchFolder({
    'node_modules/@scope/a/index.js': 'a',
    'node_modules/.cache/old': '',
    'node_modules/.state': 'mine',
    'member/index.js': 'new',
  });
  symlinkSync('../member', join(root, 'node_modules/relative'));
  symlinkSync(join(root, 'member'), join(root, 'node_modules/absolute'));
  return { root, copy: scratchFolder({ 'member/index.js': 'old' }) };
}

const imported = (folder, name) => readFileSync(join(folder, 'node_modules', name, 'index.js'), 'utf8');

describe.each([
  ['cloned', (project) => cloneTree('node_modules', project)],
  [
    'linked',
    (project) => linkPackages(join(project.root, 'node_modules'), join(project.copy, 'node_modules'), project),
  ],
])('packages that are %s into a copy', (_, provide) => {
  it("lead to the copy's own members", () => {
    const project = workspace();
    provide(project);
    const texts = ['@scope/a', 'relative', 'absolute'].map((name) => imported(project.copy, name));
    expect(texts).toEqual(['a', 'old', 'old']);
  });

  it('share nothing that tools write to', () => {
    const project = workspace();
    provide(project);
    writeFileSync(join(project.copy, 'node_modules/.state'), 'theirs');
    expect(readFileSync(join(project.root, 'node_modules/.state'), 'utf8')).toBe('mine');
    expect(existsSync(join(project.copy, 'node_modules/.cache'))).toBe(false);
  });
});

it('gives cloned packages real paths in the copy, without copying their files', () => {
  const project = workspace();
  cloneTree('node_modules', project);
  const [own, cloned] = [project.root, project.copy].map((folder) => join(folder, 'node_modules/@scope/a/index.js'));
  expect([realpathSync(cloned), statSync(cloned).ino]).toEqual([cloned, statSync(own).ino]);
});

describe('a kept install', () => {
  beforeEach(() => {
    vi.stubEnv('XDG_CACHE_HOME', scratchFolder({}));
    onTestFinished(() => void vi.unstubAllEnvs());
  });

  const installAt = (copy, more) => ({
    copy,
    members: ['.'],
    inputs: 'lock',
    commit: '1',
    usesSources: false,
    ...more,
  });
  const serves = (more) => restoreInstall(installAt(scratchFolder({}), more));

  it("serves any commit with the same inputs, and leads to that commit's members", () => {
    const { root, copy } = workspace();
    keepInstall(installAt(root), []);
    expect([restoreInstall(installAt(copy, { commit: '2' })), serves({ inputs: 'other' })]).toEqual([true, false]);
    expect(['@scope/a', 'absolute'].map((name) => imported(copy, name))).toEqual(['a', 'old']);
  });

  it('serves only its own commit where its scripts wrote among the sources', () => {
    keepInstall(installAt(workspace().root), ['member/index.js']);
    expect([serves({ commit: '1' }), serves({ commit: '2' })]).toEqual([true, false]);
  });
});
