import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { commitsBetween, sourceAround } from '../../../../src/node/sides/git/commits.js';
import { scratchFolder } from '../../scratch-folder.js';

/** `first`, then `second` beside a branch with `aside`, and their merge. */
function repository() {
  const root = scratchFolder({ 'a.js': '' });
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.com'];
  const git = (...args) => execFileSync('git', [...identity, ...args], { cwd: root, encoding: 'utf8' }).trim();
  const commit = (subject) => git('commit', '--quiet', '--allow-empty', '--message', subject);
  git('init', '--quiet', '--initial-branch', 'main');
  git('add', '.');
  commit('first');
  git('checkout', '--quiet', '-b', 'branch');
  commit('aside');
  git('checkout', '--quiet', 'main');
  commit('second: <é>  %s');
  git('merge', '--quiet', '--message', 'merge', 'branch');
  return { root, git };
}

it('follows first parents from the commit before the range, and keeps subjects as they are', () => {
  const { root } = repository();
  const subjects = (from) => commitsBetween(root, from, 'HEAD').map(({ subject }) => subject);
  expect(subjects('HEAD~2')).toEqual(['first', 'second: <é>  %s', 'merge']);
  expect(subjects('branch')).toEqual(subjects('HEAD~2'));
});

it('says why a range is empty', () => {
  const { root } = repository();
  expect(() => commitsBetween(root, 'main', 'HEAD')).toThrow('they are one commit');
  expect(() => commitsBetween(root, 'HEAD', 'HEAD~1')).toThrow('name the older one first');
});

it('calls a checkout dirty for a changed file, and not for a new one', () => {
  const { root, git } = repository();
  const commit = git('rev-parse', 'HEAD');
  writeFileSync(join(root, 'out.json'), '{}');
  expect(sourceAround(root)).toEqual({ commit, branch: 'main', dirty: false });
  git('checkout', '--quiet', '--detach');
  writeFileSync(join(root, 'a.js'), 'changed');
  expect(sourceAround(root)).toEqual({ commit, branch: null, dirty: true });
});
