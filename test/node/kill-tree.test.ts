import { spawn, type spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { expect, it, onTestFinished, vi } from 'vitest';
import { killTree } from '../../src/node/kill-tree.js';

function idleProcess() {
  const child = spawn(process.execPath, ['-e', 'setInterval(() => {}, 1000)'], { stdio: 'ignore' });
  onTestFinished(() => void child.kill('SIGKILL'));
  return child;
}

it('on Windows, has taskkill end the whole tree', () => {
  const { pid } = idleProcess();
  const run = vi.fn(() => ({}));
  killTree(pid as number, 'win32', run as unknown as typeof spawnSync);
  expect(run).toHaveBeenCalledWith('taskkill', ['/pid', String(pid), '/t', '/f'], expect.anything());
});

it('on a Windows without taskkill, still ends the process itself', async () => {
  const child = idleProcess();
  killTree(child.pid as number, 'win32', (() => ({ error: new Error('ENOENT') })) as unknown as typeof spawnSync);
  expect(await once(child, 'exit')).toEqual([null, 'SIGKILL']);
});
