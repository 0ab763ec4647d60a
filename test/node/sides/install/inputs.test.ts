import { describe, expect, it } from 'vitest';
import { installInputs } from '../../../../src/node/sides/install/install-inputs.js';
import { parseSpecifier } from '../../../../src/node/sides/install/other-version.js';
import { installIn } from '../../../../src/node/sides/install/package-managers.js';
import { scratchFolder } from '../../scratch-folder.js';

const manifest = (fields) => ({ 'package.json': JSON.stringify(fields) });

describe('the install of a side', () => {
  it.each([
    ['npm install', {}, {}],
    ['npm ci --no-audit --no-fund', { 'package-lock.json': '{}' }, {}],
    ['yarn install --pure-lockfile', { 'yarn.lock': '' }, {}],
    ['yarn install --immutable', { 'yarn.lock': '__metadata:\n' }, {}],
    ['pnpm install', {}, { 'pnpm-lock.yaml': '' }],
    ['pnpm install', { 'package-lock.json': '{}', ...manifest({ packageManager: 'pnpm@10.0.0' }) }, {}],
    [
      'npm ci --no-audit --no-fund',
      { 'package-lock.json': '{}', 'yarn.lock': '' },
      { 'node_modules/.package-lock.json': '{}' },
    ],
  ])('is %s for %j, where the project has %j', (command, side, project) => {
    expect(installIn(scratchFolder(side), scratchFolder(project)).command.join(' ')).toBe(command);
  });
});

describe('what decides an install', () => {
  const lock = (version, dependency) =>
    JSON.stringify({ version, packages: { '': { version }, 'node_modules/a': { version: dependency } } });
  const BASE = { ...manifest({}), 'package-lock.json': lock('1', '1'), 'patches/a.patch': 'one\ntwo\n', 'a.js': '' };
  function inputsWith(files) {
    const folder = scratchFolder({ ...BASE, ...files });
    return installInputs(folder, '.', ['.'], folder);
  }

  it.each([
    ['a release', { 'package-lock.json': lock('2', '1') }],
    ['line endings', { 'patches/a.patch': 'one\r\ntwo\r\n' }],
    ['a source file', { 'a.js': 'changed' }],
    ['a script that no install runs', manifest({ scripts: { test: 'vitest' } })],
  ])('is not %s', (_, files) => {
    expect(inputsWith(files)).toEqual(inputsWith({}));
  });

  it.each([
    ["a dependency's version", { 'package-lock.json': lock('1', '2') }],
    ['a patch', { 'patches/a.patch': 'other' }],
    ['an override', manifest({ overrides: { a: '2' } })],
    ['a registry', { '.npmrc': 'registry=http://127.0.0.1:1' }],
  ])('includes %s', (_, files) => {
    expect(inputsWith(files)).not.toEqual(inputsWith({}));
  });

  it('includes a file that an install script names', () => {
    const scripted = manifest({ scripts: { postinstall: 'node a.js' } });
    expect(inputsWith({ ...scripted, 'a.js': 'changed' })).not.toEqual(inputsWith(scripted));
  });
});

it('splits a value of --with at the last name, and finds a path from the current folder', () => {
  expect(parseSpecifier('@a/b@npm:c@1')).toEqual({ name: '@a/b', wanted: 'npm:c@1' });
  expect(parseSpecifier('a@old.tgz').wanted).toBe(`file:${process.cwd()}/old.tgz`);
  expect(() => parseSpecifier('@a/b')).toThrow('write PACKAGE@VERSION');
});
